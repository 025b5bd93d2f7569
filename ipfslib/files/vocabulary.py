"""The words that people put in headers, and what they mean."""

import difflib
import re
import unicodedata
from functools import lru_cache

SECONDS = {"s": 1, "min": 60, "h": 3600, "d": 86400, "w": 604800, "ms": 0.001}


def _set(words: str) -> frozenset[str]:
    return frozenset(words.split())


_UNITS = {
    word: unit
    for unit, words in {
        "s": "s sec secs second seconds sek sekunden seg segundos secondes",
        "min": "m min mins mn minute minutes minuten minutos minuti",
        "h": "h hr hrs hour hours std stunde stunden heure heures hora horas ore uur",
        "d": "d day days tag tage jour jours dia dias giorni",
        "w": "wk wks week weeks",
        "ms": "ms msec milliseconds",
    }.items()
    for word in words.split()
}

# For each role, its headers from the surest to the least sure, without spaces or accents.
_JOB_SUFFIXES = ("", "id", "no", "nr", "num", "number", "name", "ref", "code", "nummer", "n")
_JOB_STEMS = (
    "job jobs",
    "order orders workorder wo productionorder prodorder shoporder manufacturingorder mo auftrag "
    "auftrags fertigungsauftrag commande ordre of pedido orden ordem ordine commessa zlecenie "
    "trabajo заказ 订单",
    "task batch lot ticket po so salesorder purchaseorder project",
)
_ROLES = {
    "job": [
        *(" ".join(s + end for s in tier.split() for end in _JOB_SUFFIXES) for tier in _JOB_STEMS),
        "id ref reference name ncommande nocommande ndecommande npedido",
        "item itemno part partno partnumber product article sku code no nr number j",
    ],
    "release": [
        "release released releasedate releasetime releasedatetime rj ri r freigabe freigabedatum "
        "freigabetermin liberacion fechadeliberacion disponibilite datededisponibilite rilascio",
        "ready readydate readytime arrival arrivaldate arrivaltime available availablefrom "
        "earliest earlieststart notbefore fruhesterstart verfugbarab ankunft llegada arrivee rel",
        "start startdate starttime starttermin startdatum received orderdate from inicio debut",
    ],
    "due": [
        "due duedate duetime duedatetime dj di d dd fallig falligkeit falligkeitsdatum falligam "
        "echeance datedecheance vencimiento scadenza prazo",
        "deadline deliverydate deliverby promised promisedate promiseddate needby neededby "
        "needdate requiredby requireddate daterequired shipby finishby completeby targetdate "
        "liefertermin lieferdatum termin endtermin frist fechadeentrega fechaentrega fechalimite "
        "datedelivraison datelimite datadeentrega datadiconsegna delai",
        "delivery deliverytime shipdate target required requested requesteddate enddate "
        "finishdate entrega livraison consegna",
    ],
    "earliness_weight": ["earlinessweight", "earliness early alpha α we ew wearly verfruhung"],
    "tardiness_weight": [
        "tardinessweight",
        "tardiness lateness late tardy beta β wt tw wlate verspatung",
    ],
    "machine": [
        "machine machinename station workstation workcenter workcentre resource maschine "
        "arbeitsplatz maquina macchina poste estacion equipment",
        "machineid machineno machinenumber stationid stationno wc",
        "operation operationname op stage process step processstep activity department task "
        "arbeitsgang vorgang operacion etape etapa",
    ],
    "duration": [
        "duration processingtime processing proctime processtime runtime operationtime optime pij "
        "dauer bearbeitungszeit duree duracion duracao durata",
        "time times p pj pt cycletime machinetime worktime standardtime zeit temps tiempo tempo",
    ],
    "step": [
        "step stepno stepnumber sequence seq seqno sequenceno opno opseq operationno opnumber "
        "operationnumber operationsequence routingstep position pos reihenfolge schritt",
        "operation op stage stageno vorgang arbeitsgang",
    ],
    "unit": ["unit units timeunit uom einheit zeiteinheit unite unidad"],
}
ORDER_ROLES = tuple(_ROLES)
_RANKS = {
    role: {word: rank for rank, tier in reversed(list(enumerate(tiers))) for word in tier.split()}
    for role, tiers in _ROLES.items()
}
_PRICE = _set("weight weights penalty cost costs w wt factor fee rate gewicht poids peso")
_CLUES = {
    "release": _set("release released ready arrival arrives available availability freigabe"),
    "due": _set("due deadline promised fallig liefertermin"),
    "earliness_weight": _set("earliness early earl e holding verfruhung avance"),
    "tardiness_weight": _set("tardiness tardy tard late lateness t delay verspatung retard"),
}

NOT_A_TIME = _set(
    """quantity qty quantities qte pieces pcs units count amount volume size lot batch priority prio
    rank urgency importance weight weights mass kg lb lbs tons length width height depth thickness
    diameter mm cm price cost costs value revenue profit margin discount penalty eur usd gbp euro
    rate percent pct yield scrap total totals sum subtotal average avg mean slack lead leadtime
    customer client account supplier vendor zip postcode postal phone id no nr num number code ref
    reference sku ean item part article product material drawing revision rev version index row
    seq sequence position pos line lines shift week month year date status class category group
    type family colour color grade level score region plant site notes note comment comments remark
    remarks description operator operators workers staff crew pallets boxes cartons stock demand
    setup changeover wait waiting makespan completion end start flag rush urgent invoice po order
    temperature temp unnamed menge anzahl stuck stuckzahl stk prioritat gewicht preis kosten wert
    summe gesamt gesamtzeit kunde kundennummer kundennr artikel artikelnummer losgrosse rustzeit
    bemerkung kw quantite priorite prix poids cantidad prioridad precio peso cliente quantidade
    prioridade quantita priorita aantal ilosc"""
)
MACHINE_WORDS = _set(
    """machine station stage operation op step process mc maschine maquina cut cutter saw weld
    welder paint pack drill mill lathe turn grind grinder polish press bend punch stamp laser cnc
    assembly assemble test inspect inspection qc qa oven furnace kiln cure dry dryer wash clean coat
    mix mixer fill filler label print printer bind fold trim sand sew dye finish prep cast forge
    mould mold heat treatment deburr robot booth bake cool wrap montage zuschnitt schweissen sagen
    lackieren verpacken bohren frasen drehen schleifen corte soldadura pintura embalaje decoupe
    soudure peinture emballage"""
)
TOTALS = _set(
    """total totals sum sums subtotal subtotals grandtotal average avg mean summe gesamt gesamtsumme
    zwischensumme ergebnis gesamtergebnis totaal totale totaux totales totalgeneral somme suma soma
    razem итого всего 合计 合計 σ"""
)


def words(text: str) -> list[str]:
    """The words of a header, in lower case and without accents."""
    spaced = re.sub(r"(?<=[a-z]{2})(?=[A-Z][a-z])", " ", text)
    letters = unicodedata.normalize("NFKD", spaced.casefold())
    return re.findall(r"[^\W_]+", "".join(c for c in letters if not unicodedata.combining(c)))


def key(text: str) -> str:
    return "".join(words(text))


def unit_named(text: str) -> str | None:
    return _UNITS.get(key(text))


@lru_cache(maxsize=4096)
def split_unit(header: str) -> tuple[str, str | None]:
    """ "Cutting (min)" as ("Cutting", "min"). A clock format gives "h:mm" or "mm:ss"."""
    bracket = re.fullmatch(
        r"(.*?)[\s_]*[(\[]\s*(?:(?:time )?in |time,? )?([^()\[\]]+)[)\]]", header
    )
    suffix = re.fullmatch(r"(.+?)(?:[\s_,/-]+in)?([\s_,/-]+)([^\W\d_]+\.?|[hms:]+)", header, re.I)
    if bracket:
        name, word = bracket[1], bracket[2].strip()
    elif suffix and (len(suffix[3]) > 1 or suffix[3] in "hs"):  # "Line D" has no unit
        name, word = suffix[1], suffix[3]
    else:
        alone = unit_named(header) if len(header) > 2 else None
        return header, alone if alone != "w" and key(header) not in ("tag", "day") else None
    if re.fullmatch(r"h+:mm?(:ss)?|mm?:ss", word, re.I):
        return name or header, "h:mm" if word[0] in "hH" else "mm:ss"
    unit = unit_named(word)
    if unit == "min" and key(word) == "m" and NOT_A_TIME.intersection(words(name)):
        return header, None  # metres
    return (name or header, unit) if unit else (header, None)


@lru_cache(maxsize=4096)
def rank(header: str, role: str) -> float | None:
    """How sure it is that a header means this role: 0 is surest, and None is not at all."""
    name, unit = split_unit(header)
    bare = re.sub(r"\s*[(\[].*[)\]]", "", name) or name
    for text in (name, bare):
        if (found := _RANKS[role].get(key(text))) is not None:
            return found
    if role == "job":
        return 4 if header == "#" else None
    if role == "duration":
        return 1 if unit and name == header else None
    if role not in _CLUES:
        return None
    said = set(words(name))
    if said & _CLUES[role] and bool(said & _PRICE) == role.endswith("weight"):
        return None if said & (MACHINE_WORDS - {"finish"}) else 1.5
    surest = [word for word, tier in _RANKS[role].items() if tier < 2 and len(word) > 6]
    misspelt = difflib.get_close_matches(key(bare), surest, 1, 0.85)
    return 1.8 if misspelt and misspelt[0][0] == key(bare)[0] else None


def is_machine_like(name: str) -> bool:
    """Whether a header reads as a machine: "Welding", "Oven 2", "M3" or "B"."""
    said = [word.rstrip("0123456789") for word in words(name)]
    if NOT_A_TIME.intersection(said) - {"line", "no", "nr", "part", "batch", "color", "colour"}:
        return False
    numbered = re.fullmatch(r"[^\W\d]{0,2}\d+|[^\W\d]", key(name))
    return bool(numbered) or any(
        word in MACHINE_WORDS or (word.endswith("ing") and word != "rating") for word in said
    )


def is_not_a_time(name: str) -> bool:
    """Whether a header names a count, a price, a code or the like."""
    said = {word.rstrip("0123456789") for word in words(name)}
    return bool(said & NOT_A_TIME or re.search(r"[$€£%#]$|[(\[][$€£%]", name)) and (
        not is_machine_like(name) or bool(re.search("[$€£%]", name))
    )
