"""The words on the shop's sheets, as `headers.key` spells them."""

import re

from ipfslib.files.cells.cell import Cell, text_of
from ipfslib.files.cells.headers import key, split_unit, unit_named


def _words(text: str) -> frozenset[str]:
    return frozenset(text.split())


def name_and_unit(text: str) -> tuple[str, str | None]:
    """Every number here is a time, so the letter in "Setup (h)" is a unit, whatever the name."""
    name, unit = split_unit(text)
    if unit is None and (letter := re.fullmatch(r"(.*?) ?[(\[]([smhd])[)\]]:?", text)):
        return letter[1], unit_named(letter[2])
    return name, unit


def name_key(cell: Cell) -> str:
    """A header or label without its unit, to look up among the words here."""
    return key(name_and_unit(text_of(cell))[0])


PRODUCTS = _words(
    "product products article articles items parts produkt produkte artikel produit produits "
    "producto productos articulos"
)
CHANGEOVERS = _words(
    "changeover changeovers setup setups rusten rustzeit rustzeiten ruestzeit ruestzeiten "
    "rustmatrix umrusten umrustung umrustungen umrustzeit umrustzeiten changement changements "
    "reglage reglages cambio cambios preparacion"
)
SHIFTS = _words(
    "shift shifts workinghours openinghours schicht schichten schichtplan arbeitszeit "
    "arbeitszeiten equipe equipes horaire horaires turno turnos horario horarios"
)
CLOSED = _words(
    "closed closeddays closeddates closedon holiday holidays publicholidays shutdown off "
    "geschlossen feiertag feiertage schliesstage betriebsferien frei ferme fermeture fermetures "
    "ferie feries joursferies cerrado festivo festivos diasfestivos"
)
# With one of these in its name, a sheet only speaks of its subject: "Shift log".
ASIDES = _words("log notes report handover history old example instructions help guide alt")
SHOP = _words(
    "shop settings parameters options setup plant factory werkstatt werk betrieb einstellungen "
    "parameter atelier usine parametres taller planta fabrica ajustes parametros"
)

FROM = _words(
    "from fromfamily fromproduct fromcolour fromcolor previous previousfamily von vonfamilie "
    "vorher vorganger de depuis desde"
)
TO = _words(
    "to tofamily toproduct tocolour tocolor next nextfamily nach zu auf nachfamilie nachher "
    "nachfolger a vers hacia"
)
TIME = _words(
    "time times duration changeovertime setuptime zeit dauer temps duree tiempo duracion value"
)
MACHINE = _words(
    "machine machines station workcenter workcentre resource maschine maschinen arbeitsplatz "
    "poste maquina maquinas"
)
# In place of a family or a machine.
ANY = _words(
    "any all other others allothers anyother otherwise else default rest standard alle andere "
    "sonst sonstige tous toutes autre autres defaut pardefaut todos todas otros otras pordefecto"
)
TITLE_WORDS = _words(
    "for on the at in of change matrix table family families product fur pour para en"
)
REMARKS = _words(
    "note notes comment comments remark remarks reason description bemerkung notiz grund remarque "
    "commentaire motif nota notas comentario motivo"
)

DAYS = _words("day days weekday weekdays tag tage wochentag wochentage jour jours dia dias")
BREAKS = _words("break breaks lunch lunchbreak pause mittagspause descanso pausa")
BEGIN = _words(
    "from start starts starttime begin begins open opens von beginn anfang de debut desde inicio"
)
END = _words("to end ends endtime until finish close closes bis ende a fin hasta")

_DAY_SPELLINGS = {
    "Mon": "montag lundi lunes lun lu",
    "Tue": "dienstag di mardi martes mar ma",
    "Wed": "mittwoch mi mercredi mer me miercoles mie",
    "Thu": "donnerstag do jeudi jeu je jueves jue ju",
    "Fri": "freitag vendredi ven ve viernes vie vi",
    "Sat": "samstag sonnabend samedi sam sabado sab",
    "Sun": "sonntag so dimanche dim domingo dom",
    "daily": "taglich quotidien diario",
    "to": "bis a au",
    "and": "und et y",
    "from": "von du de",
}
IN_ENGLISH = {word: day for day, words in _DAY_SPELLINGS.items() for word in words.split()}

_SETTING_SPELLINGS = {
    "lines": "lines numberoflines nooflines productionlines parallellines linien anzahllinien "
    "anzahlderlinien lignes nombredelignes lineas numerodelineas",
    "max_wait": "waitlimit maxwait maximumwait longestwait maxwaitingtime maximumwaitingtime "
    "wartezeit maxwartezeit maximalewartezeit attentemax attentemaximale esperamaxima",
    "start": "start startoftheplan startofplan planstart startdate timezero origin beginn "
    "planbeginn debut debutduplan inicio iniciodelplan",
}
SETTINGS = {word: name for name, words in _SETTING_SPELLINGS.items() for word in words.split()}
