"""Time zones, failed formulas, long hours and code pages: what was once misread in silence."""

import io
import re
import struct
import zipfile
from datetime import datetime
from pathlib import Path

import openpyxl
import pytest
from openpyxl.utils.datetime import CALENDAR_MAC_1904, CALENDAR_WINDOWS_1900

import ipfslib as ip

HARD = Path(__file__).parent / "hard_files"


def read(source, **options):
    said = []
    return ip.read_instance(source, explain=said.append, **options), said[0]


def edited(path, old, new):
    content = io.BytesIO()
    with zipfile.ZipFile(path) as source, zipfile.ZipFile(content, "w") as target:
        for name in source.namelist():
            target.writestr(name, source.read(name).replace(old, new))
    return content.getvalue()


def due_at(text):
    content = f"Job;Release;Due;Cut (min)\nA;2027-03-05 00:00Z;{text};30".encode()
    return read(content)[0].due[0]


def test_gmt_plus_two_is_ahead_of_greenwich():
    assert read(HARD / "gmt-offset.csv")[0].due.tolist() == [240, 240]


@pytest.mark.parametrize("day", ["5 Mar 2027", "March 5, 2027", "05-MAR-2027", "2027-03-05"])
@pytest.mark.parametrize(
    ("time", "minutes"),
    [
        ("12:00 GMT+2", 600),
        ("12:00 utc-3", 900),
        ("12:00UTC+5:30", 390),
        ("12:00 GMT +0200", 600),
        ("12:00 (UTC−03:00)", 900),
        ("12:00:00 GMT+0100 (Central European Time)", 660),
        ("12:00 CET+1", 660),
        ("1:00 PM GMT+2", 660),
        ("12:00 +02:00", 600),
        ("12:00 GMT", 720),
    ],
)
def test_offsets(day, time, minutes):
    assert due_at(f"{day} {time}") == minutes


@pytest.mark.parametrize("text", ["5 Mar 2027 12:00 GMT+25", "2027-03-05 12:00+25:00"])
def test_an_impossible_offset_is_refused(text):
    with pytest.raises(ValueError, match=r"row 2.*is not a"):
        due_at(text)


def test_a_month_is_no_time_zone():
    assert due_at("12:00 Oct-05-2027") == due_at("5 OCT-2027 12:00") == due_at("2027-10-05 12:00")


def test_a_zero_that_stands_in_for_a_result_is_refused():
    path = HARD / "uncalculated.xlsx"
    with pytest.raises(ValueError, match=r'row 3, column "Weld".*Open the workbook and save it'):
        read(path)
    saved_by_excel = edited(path, b' fullCalcOnLoad="1"', b"")
    assert read(saved_by_excel)[0].processing[1].tolist() == [5, 0]
    with_result = edited(path, b"</f><v>0</v>", b"</f><v>10</v>")
    assert read(with_result)[0].processing[1].tolist() == [5, 10]


def test_an_error_in_an_xls_file():
    with pytest.raises(ValueError, match='row 3, column "Due": "#N/A"'):
        read(HARD / "error-cell.xls")


def test_a_formula_that_failed_in_an_xls_file():
    content = (HARD / "error-cell.xls").read_bytes()
    place = struct.pack("<3H", 2, 1, 17)
    error = struct.pack("<2H", 0x205, 8) + place + b"\x2a\x01"
    result, formula = b"\x02\0\x07\0\0\0\xff\xff", b"\x02\0\x1c\x07"
    failed = struct.pack("<2H", 6, 24) + place + result + bytes(6) + formula
    content = content.replace(error, failed)
    end_of_stream = 512 + 4096  # it is padded with zeros, which make room for the longer record
    content = content[:end_of_stream] + content[end_of_stream + len(failed) - len(error) :]
    with pytest.raises(ValueError, match='row 3, column "Due": "#DIV/0!"'):
        read(content)


@pytest.mark.parametrize(
    ("cell", "cause"),
    [
        ('office:value-type="string" office:string-value=""><text:p>#N/A</text:p>', "#N/A"),
        ('office:value-type="float" office:value="0"><text:p>Err:502</text:p>', "Err:502"),
        (">", "never calculated"),
    ],
)
def test_a_formula_that_failed_in_an_ods_file(cell, cause):
    def row(*texts):
        cells = [
            f'<table:table-cell table:formula="of:=X" {cell}</table:table-cell>'
            if text is None
            else f'<table:table-cell office:value-type="string"><text:p>{text}</text:p>'
            "</table:table-cell>"
            for text in texts
        ]
        return f"<table:table-row>{''.join(cells)}</table:table-row>"

    spaces = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for name in ("office", "table", "text")
    )
    gap = '<table:table-row table:number-rows-repeated="2"><table:table-cell/></table:table-row>'
    rows = row("Job", "Due", "Cut") + row("A", 9, 1) + gap + row("B", None, 2)
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest/>")
        archive.writestr(
            "content.xml",
            f"<office:document-content {spaces}><office:body><office:spreadsheet>"
            f'<table:table table:name="S">{rows}</table:table>'
            "</office:spreadsheet></office:body></office:document-content>",
        )
    with pytest.raises(ValueError, match=f'row 5, column "Due".*{re.escape(cause)}'):
        read(content.getvalue())


def test_hours_in_a_workbook_that_counts_from_1904():
    assert read(HARD / "hours-1904.xlsx")[0].processing[0].tolist() == [90, 1560]


@pytest.mark.parametrize("epoch", [CALENDAR_WINDOWS_1900, CALENDAR_MAC_1904])
@pytest.mark.parametrize("style", ["h:mm", "[h]:mm", "hh:mm:ss"])
def test_a_machine_whose_times_are_all_a_day_or_more(epoch, style):
    book, content = openpyxl.Workbook(), io.BytesIO()
    book.epoch = epoch
    book.active.append(["Job", "Release", "Cut", "Cure"])
    for day, (job, hours) in enumerate({"A": 24, "B": 26, "C": 750}.items(), 1):
        book.active.append([job, datetime(2027, 3, day), 1.5 / 24, hours / 24])
        for cell in book.active[day + 1][2:]:
            cell.number_format = style
    book.save(content)
    instance, _ = read(content.getvalue())
    assert instance.processing.tolist() == [[90, 1440], [90, 1560], [90, 45000]]
    assert instance.origin == datetime(2027, 3, 1)


def test_a_negative_time_stays_negative():
    book, content = openpyxl.Workbook(), io.BytesIO()
    book.epoch = CALENDAR_MAC_1904
    for row in (["Job", "Due", "Cut (min)"], ["A", -1.5 / 24, 5], ["B", -26 / 24, 5]):
        book.active.append(row)
    for cell in book.active["B"]:
        cell.number_format = "h:mm"
    book.save(content)
    assert read(content.getvalue())[0].due.tolist() == [-90, -1560]


def test_turkish_names():
    assert read(HARD / "turkish.csv")[0].job_names == ("Şaft", "Dişli", "Gövde")


NAMES = {
    "cp1252": ["Gehäuse Größe Tür", "Pièce Bâti Cœur", "Piñón Válvula Eje", "Dør Låg Ø20"],
    "cp1250": ["Wał Koło Łożysko", "Część Gięcie Oś", "Hřídel Kolečko Píst", "Cső Fűrész Ház"],
    "cp1254": ["Kapı Çelik Yağ", "İplik Düğme Şase"],
    "cp1257": ["Ašis Dėžė Sraigė"],
    "cp1251": ["Вал Шестерня Корпус", "ВАЛ ОСЬ", "Кришка Вісь Гвинт"],
    "cp1253": ["Άξονας Γρανάζι Σώμα", "ΚΟΠΗ ΒΑΦΗ", "βίδα πόρτα"],
    "cp1255": ["ציר גלגל מכסה"],
    "cp1256": ["عمود ترس هيكل", "باب طاولة"],
    "gbk": ["轴 齿轮 箱体", "订单甲 订单乙", "A型支架 法兰"],
    "cp932": ["シャフト 歯車 ケース"],
    "cp949": ["축 기어 본체"],
    "cp950": ["軸 齒輪 箱體"],
    "cp874": ["เพลา เฟือง"],
}


@pytest.mark.parametrize(
    ("page", "names"), [(page, names.split()) for page in NAMES for names in NAMES[page]]
)
def test_names_are_right_or_the_note_shows_one_that_is(page, names):
    for some in (names, *([name] for name in names)):
        content = ("Job,Cut\n" + "".join(f"{name},1\n" for name in some)).encode(page)
        instance, said = read(content)
        if instance.job_names != tuple(some):
            assert page != "cp1252"
            shown = re.findall(r'"([^"]+)" in (\w+)', said)
            right = [encoding for spelling, encoding in shown if spelling in some]
            assert right, said
            assert read(content, encoding=right[0])[0].job_names == tuple(some)
