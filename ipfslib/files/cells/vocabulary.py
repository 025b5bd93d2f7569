"""The words that people put in headers and cells."""

from ipfslib.problem.clock import SECONDS as SECONDS

INSTANCE_UNITS = ("s", "min", "h", "d")  # weeks and milliseconds are converted


def _word_set(words: str) -> frozenset[str]:
    return frozenset(words.split())


_UNIT_SPELLINGS = {
    "s": "s sec secs second seconds sek sekunden seg segundos secondes",
    "min": "m min mins mn minute minutes minuten minutos minuti",
    "h": "h hr hrs hour hours std stunde stunden heure heures hora horas ore uur",
    "d": "d day days tag tage jour jours dia dias giorni",
    "w": "wk wks week weeks",
    "ms": "ms msec milliseconds",
}
UNITS = {word: unit for unit, words in _UNIT_SPELLINGS.items() for word in words.split()}
# These mean a unit wherever they stand in a header.
UNMISTAKABLE_UNITS = _word_set(
    "seconds secs minutes mins hours hrs days weeks minuten stunden tage"
)


# Words for a place on the route, which may head a column of machines or stand before a number.
_STAGES = (
    "machine station stage operation op process step phase workstation workcenter workcentre "
    "workcell maschine stufe arbeitsgang maquina etapa fase operacion estacion proceso operacao "
    "etape poste macchina maszyna mesin makine станок 机器 工序"
)
STAGE_WORDS = _word_set(_STAGES) | {stage + "s" for stage in _STAGES.split()}


def _with_id_endings(stems: str) -> str:
    """For "job": "job jobid jobno" and so on."""
    endings = ("", "id", "no", "nr", "num", "number", "name", "ref", "code", "nummer", "n")
    return " ".join(stem + ending for stem in stems.split() for ending in endings)


# For each role, groups of headers without spaces or accents, from the surest to the least sure.
# `headers.Match` names the groups.
ROLE_HEADERS = {
    "job": [
        _with_id_endings("job jobs"),
        _with_id_endings(
            "order orders workorder wo productionorder prodorder shoporder manufacturingorder mo "
            "auftrag auftrags fertigungsauftrag commande ordre of pedido orden ordem ordine "
            "commessa zlecenie trabajo заказ 订单 工单 工件 订单号 工单号 单号"
        ),
        _with_id_endings(
            "task batch lot ticket po so salesorder purchaseorder project workpiece tache tarea "
            "tarefa zadanie pekerjaan"
        ),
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
        "promise deadline deliverydate deliverby promised promisedate promiseddate needby neededby "
        "needdate requiredby requireddate daterequired shipby finishby completeby targetdate "
        "liefertermin lieferdatum termin endtermin frist fechadeentrega fechaentrega fechalimite "
        "datedelivraison datelimite datadeentrega datadiconsegna delai",
        "delivery deliverytime shipdate target required requested requesteddate enddate "
        "finishdate entrega livraison consegna",
    ],
    "earliness_weight": [
        "earlinessweight",
        "earliness early alpha alphaj α we ew wearly verfruhung",
    ],
    "tardiness_weight": [
        "tardinessweight",
        "tardiness lateness late tardy beta betaj β wt tw wlate verspatung",
    ],
    "machine": [
        "machine machinename station workstation workcenter workcentre resource maschine "
        "arbeitsplatz maquina macchina poste estacion equipment",
        "machineid machineno machinenumber stationid stationno wc",
        "processstep activity department task vorgang "
        + " ".join(f"{stage} {stage}s {stage}id {stage}name" for stage in _STAGES.split()),
    ],
    "duration": [
        "duration processingtime processingtimes processing proctime processtime runtime "
        "operationtime optime pij dauer bearbeitungszeit duree duracion duracao durata",
        "time times p pj pt cycletime machinetime worktime standardtime zeit temps tiempo tempo",
    ],
    "step": [
        "step stepno stepnumber sequence seq seqno sequenceno opno opseq operationno opnumber "
        "operationnumber operationsequence routingstep position pos reihenfolge schritt",
        "operation op stage stageno stagenumber stageid stepid operationid vorgang arbeitsgang",
    ],
    "unit": ["unit units timeunit uom einheit zeiteinheit unite unidad"],
    "family": [
        _with_id_endings(
            "family productfamily setupfamily changeoverfamily familie produktfamilie rustfamilie "
            "famille familledeproduit familledeproduits familia familiadeproducto"
        ),
        "productgroup setupgroup changeovergroup setupclass produktgruppe rustgruppe",
        "group colour color category type gruppe farbe groupe couleur grupo",
    ],
    "product": [
        _with_id_endings("product products produkt produit producto"),
        _with_id_endings("article artikel articulo item sku part teil"),
        _with_id_endings("material model modell modele modelo recipe"),
    ],
    "quantity": [
        "quantity qty orderquantity orderqty quantityordered qtyordered menge bestellmenge "
        "auftragsmenge stuckzahl anzahl quantite qte cantidad",
        "pieces pcs units stuck stk piezas unidades lotsize batchsize losgrosse",
        "amount count volume demand",
    ],
}
SHOP_ROLES = ("family", "product", "quantity")  # given out only if the shop's sheets need them
ORDER_ROLES = tuple(role for role in ROLE_HEADERS if role not in SHOP_ROLES)
DATE_ROLES = ("release", "due")
WEIGHT_ROLES = ("earliness_weight", "tardiness_weight")
PER_JOB_ROLES = (*DATE_ROLES, *WEIGHT_ROLES)

WEIGHT_WORDS = _word_set(
    "weight weights penalty cost costs w wt factor fee rate gewicht poids peso"
)
# These may stand beside a clue without changing its meaning, as in "Material ready".
NEUTRAL_WORDS = _word_set(
    "finish date start end week order material part customer completion units value"
)
# One of these in a longer header hints at the role.
CLUES = {
    "release": _word_set("release released ready arrival arrives available availability freigabe"),
    "due": _word_set("due deadline promised fallig liefertermin"),
    "earliness_weight": _word_set("earliness early earl e holding verfruhung avance"),
    "tardiness_weight": _word_set("tardiness tardy tard late lateness t delay verspatung retard"),
}

# These may be times, but never those of a machine.
NOT_WORK = _word_set(
    """total totals sum subtotal average avg mean slack lead leadtime setup changeover wait waiting
    makespan completion remaining overall buffer delay age summe gesamt gesamtzeit rustzeit"""
)
# These may describe a machine, as in "Material prep", but are none on their own.
VAGUE = _word_set(
    """material part item product article batch lot line lines end start colour color size level
    plant site order group type grade length width height depth no nr"""
)
# Counts, prices, codes and remarks.
_OTHER_DATA = _word_set(
    """quantity qty quantities qte pieces pcs units count amount volume priority prio rank ranking
    rating urgency importance weight weights mass kg lb lbs tons thickness diameter mm cm price
    pricing cost costs value revenue profit margin discount penalty eur usd gbp euro rate percent
    pct yield scrap customer client account supplier vendor zip postcode postal phone id num number
    code ref reference sku ean revision rev version index row seq sequence position pos shift week
    month year date status class category family score region building routing outstanding note
    notes comment comments remark remarks description operator operators workers staff crew pallets
    boxes cartons stock demand flag rush urgent invoice po temperature temp unnamed menge anzahl
    stuck stuckzahl stk prioritat gewicht preis kosten wert kunde kundennummer kundennr artikel
    artikelnummer losgrosse bemerkung kw quantite priorite prix poids cantidad prioridad precio
    peso cliente quantidade prioridade quantita priorita aantal ilosc speed throughput capacity
    output efficiency utilization utilisation oee rpm serial barcode idx"""
)
NOT_A_TIME = NOT_WORK | VAGUE | _OTHER_DATA
MACHINE_WORDS = STAGE_WORDS | _word_set(
    """mc mach cut cutter saw weld
    welder paint pack drill mill lathe turn grind grinder polish press bend punch stamp laser cnc
    assembly assemble test inspect inspection qc qa oven furnace kiln cure dry dryer wash clean coat
    mix mixer fill filler label print printer bind fold trim sand sew dye finish prep cast forge
    mould mold heat treatment deburr robot booth bake cool wrap montage zuschnitt schweissen sagen
    lackieren verpacken bohren frasen drehen schleifen corte soldadura pintura embalaje decoupe
    soudure peinture emballage washer quality control check final ship wire"""
)
# Chinese and Japanese put no spaces between words: number, quantity, price, amount, priority.
NOT_A_TIME_ENDINGS = ("号", "號", "量", "数", "數", "价", "價", "额", "級", "级")
ROUTE_WORDS = _word_set("route routes routing routings sequence sequences seq reihenfolge")

# The labels of rows that sum up the jobs above them.
TOTALS = _word_set(
    """total totals sum sums subtotal subtotals grandtotal average avg mean summe gesamt gesamtsumme
    zwischensumme ergebnis gesamtergebnis totaal totale totaux totales totalgeneral somme suma soma
    razem overall итого всего 合计 合計 σ"""
)
STATISTICS = _word_set("min max minimum maximum median count stdev")

_MONTH_SPELLINGS = {
    "Jan": "jan january januar janvier janv enero ene gennaio janeiro",
    "Feb": "feb february februar fevrier fevr febrero febbraio fevereiro",
    "Mar": "mar march marz mrz mars marzo marco maart",
    "Apr": "apr april avril avr abril abr aprile",
    "May": "may mai mayo maggio maio mei",
    "Jun": "jun june juni juin junio giugno junho",
    "Jul": "jul july juli juillet juil julio luglio julho",
    "Aug": "aug august aout agosto ago",
    "Sep": "sep sept september septembre septiembre settembre setembro",
    "Oct": "oct october oktober okt octobre octubre ottobre outubro",
    "Nov": "nov november novembre noviembre novembro",
    "Dec": "dec december dezember dez decembre diciembre dic dicembre dezembro",
}
MONTHS = {word: month for month, names in _MONTH_SPELLINGS.items() for word in names.split()}
