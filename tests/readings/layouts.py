"""Simulated sheets of a good lot of bushes, each composed from independent habits of people who keep sheets."""

import io
import statistics
from dataclasses import dataclass, field

import xlsxwriter

from tests.helpers import sheet

SPEC = """
[[dimension]]
name = "bore"
nominal = 25
tolerance = "+0.033/0"

[[dimension]]
name = "length"
nominal = 32
tolerance = "0/-0.2"

[[dimension]]
name = "flatness"
lower = 0
upper = 0.05

[[dimension]]
name = "visual"
attribute = true

[inspection]
require = ["bore", "length", "flatness"]

[aliases]
"Đường kính lỗ" = "bore"
"Chiều dài" = "length"
"Độ phẳng" = "flatness"
"Ngoại quan" = "visual"
"""
# Nominal, lower and upper limit, and the same as a drawing has it.
SIZES = {
    "bore": (25, 25, 25.033, ["Ø25 +0.033/0", "25 H8", "25.000-25.033"]),
    "length": (32, 31.8, 32, ["32 0/-0.2", "31.9 ± 0.1", "31.8~32.0"]),
    "flatness": (0, 0, 0.05, ["≤ 0.05", "max 0.05", "0.05 max"]),
}
BAD = {
    "bore": [25.034, 25.061, 24.999, 26.5],
    "length": [32.001, 31.799, 31.25],
    "flatness": [0.051, 0.09, 0.4],
}
FAILS = [
    *(
        "NG",
        "Không đạt",
        "FAIL",
        "NG - burr",
        "Kết luận: Không đạt",
        "Result: rejected",
        "không đạt - nứt răng",
    ),
    *("hỏng", "phế phẩm", "✗", "不合格", "n.i.O.", "Số lượng NG: 1", "Part 2 NG", "KĐ", "불량", "loại"),
]
WORDS = {
    "en": {
        **{name: [name, name.title(), f"{name} (mm)"] for name in SIZES},
        "visual": ["visual", "Visual"],
        "part": ["Part", "Sample", "Serial No.", "S/N", "SerialNum", "No."],
        "name": ["Characteristic", "Item", "Parameter", "Description"],
        "value": ["Value", "Actual", "Measured"],
        "sample": ["{}", "Sample {}", "#{}", "X{}"],
        "over": ["Results", "Measured values", "Samples"],
        "limits": [("Nominal", "Lower", "Upper"), ("Target", "LSL", "USL")],
        "spec": ["Spec", "Specification", "Requirement"],
        "result": ["Result", "Judgement", "OK/NG"],
        "pass": [("OK", "NG"), ("Pass", "Fail"), ("O", "X"), ("○", "×"), ("✓", "✗")],
        "ticks": [("OK", "NG"), ("OK", "Not OK")],
        "note": ["Note", "Remarks"],
        "notes": ["", "", "cleaned first", "no defects", "measured at 20.5 °C", "box 2", "no burr"],
        "facts": [
            ("Date", "2026-03-16"),
            ("Operator", "Lan"),
            ("Instrument", "Micrometer 0.001"),
            ("Shift", 2),
        ],
        "statistics": [
            ("Mean", "Min", "Max", "Range", "Std dev"),
            ("Average", "Minimum", "Maximum", "R", "s"),
        ],
        "deviation": ["Dev", "Deviation"],
        "titles": [
            ["INCOMING INSPECTION REPORT"],
            ["Lot: L-118", "", "Supplier: Supplier A"],
            ["Temperature:", 24.5, "Humidity:", "60 %"],
            ["Part name", "Bush 25 x 32"],
            ["Drawing no.: 25.4.118", "", "Rev: 2"],
            ["PO No.", 4500123],
            ["Result: OK/NG"],
            ["Line", 3],
        ],
        "footers": [
            [["Conclusion:", "Accepted"]],
            [["Result: PASS"]],
            [["NG qty:", 0]],
            [["Total", "OK", "NG"], ["{n}", "{n}", 0]],
            [["Legend: O = OK, X = NG"]],
            [["O", "OK"], ["X", "NG"]],
            [["☑ Accept  ☐ Reject"]],
            [["Note: no defects found"]],
            [["Inspected by", "", "Approved by"], [], ["Lan", "", "Hùng"]],
            [["Page 1 of 1"]],
        ],
        "caption": ["Page 2", "continued"],
    },
    "vi": {
        "bore": ["Đường kính lỗ", "Đường kính lỗ (mm)"],
        "length": ["Chiều dài", "Chiều dài (mm)"],
        "flatness": ["Độ phẳng"],
        "visual": ["Ngoại quan"],
        "part": ["STT", "Mẫu", "Chi tiết", "Mẫu số"],
        "name": ["Hạng mục kiểm tra", "Thông số", "Chỉ tiêu", "Nội dung"],
        "value": ["Giá trị đo", "Kết quả đo", "Thực tế"],
        "sample": ["{}", "Mẫu {}", "M{}"],
        "over": ["Kết quả đo", "Kết quả", "Mẫu", "Số liệu kiểm"],
        "limits": [("Danh nghĩa", "Giới hạn dưới", "Giới hạn trên")],
        "spec": ["Tiêu chuẩn", "Yêu cầu", "Quy cách"],
        "result": ["Kết luận", "Đánh giá"],
        "pass": [("Đạt", "Không đạt"), ("Đ", "K"), ("Đ", "KĐ"), ("Tốt", "Lỗi"), ("OK", "NG"), ("√", "×")],
        "ticks": [("Đạt", "Không đạt"), ("Đ", "KĐ")],
        "note": ["Ghi chú", "Nhận xét"],
        "notes": ["", "", "đã lau dầu", "không có lỗi", "đo ở 26 °C", "thùng 2", "không ba via"],
        "facts": [("Ngày đo", "16/03/2026"), ("Người đo", "Hồng"), ("Dụng cụ đo", "Panme 25-50"), ("Ca", 1)],
        "statistics": [("Trung bình", "Nhỏ nhất", "Lớn nhất", "Biên độ", "Độ lệch chuẩn")],
        "deviation": ["Sai lệch"],
        "titles": [
            ["CÔNG TY CƠ KHÍ A"],
            ["PHIẾU KIỂM TRA CHẤT LƯỢNG"],
            ["Số lô:", "L-118", "Nhà cung cấp:", "Công ty B"],
            ["Loại: bạc lót"],
            ["Loại", "bạc lót"],
            ["Nhiệt độ: 26 °C"],
            ["Ngày 16 tháng 03 năm 2026"],
            ["Vật liệu", "C45"],
        ],
        "footers": [
            [["Kết luận: Đạt"]],
            [["Kết luận:", "Đạt ☑", "Không đạt ☐"]],
            [["Kết luận", "Đạt", "x", "Không đạt"]],
            [["Đạt ☐ Không đạt ☐"]],
            [["Số lượng đạt:", "{n}", "Số lượng lỗi:", 0]],
            [["Ghi chú: Đ: Đạt; K: Không đạt"]],
            [["Nếu không đạt thì báo ngay cho tổ trưởng"]],
            [
                ["Người kiểm tra", "", "Người duyệt"],
                ["(Ký, họ tên)", "", "(Ký, họ tên)"],
                [],
                ["Lan", "", "Hùng"],
            ],
        ],
        "caption": ["Trang 2", "Thùng 2"],
    },
}


@dataclass
class Cell:
    """`size` marks a reading, or a mean, least or greatest one. `spoilt` is the fail that a verdict may become."""

    value: object
    size: str = ""
    spoilt: object = None
    span: int = 1


@dataclass
class Layout:
    sheets: list
    parts: int
    container: str
    decimal_comma: bool
    encoding: str
    habits: dict = field(default_factory=dict)

    def cells(self):
        for page, rows in enumerate(self.sheets):
            for row, cells in enumerate(rows):
                for column, cell in enumerate(cells):
                    yield (page, row, column), cell

    def empty_places(self):
        """Within the sheet, and one row and one column beyond it."""
        for page, rows in enumerate(self.sheets):
            for row, cells in enumerate([*rows, []]):
                covered = {at + more for at, cell in enumerate(cells) for more in range(1, cell.span)}
                for column in range(max(map(len, rows)) + 1):
                    if column not in covered and (column >= len(cells) or cells[column].value == ""):
                        yield page, row, column

    def content(self, place=None, value=None):
        """The file's bytes, perhaps with one cell changed."""
        sheets = [[[*cells] for cells in [*rows, []]] for rows in self.sheets]
        if place:
            cells = sheets[place[0]][place[1]]
            cells += [Cell("")] * (place[2] + 1 - len(cells))
            cells[place[2]] = Cell(value, span=cells[place[2]].span)
        if self.container == "xlsx":
            return _workbook(sheets)
        rows = [[self._text(cell.value) for cell in cells] for rows in sheets for cells in rows]
        return sheet(*rows, separator=self.container).encode(self.encoding)

    def _text(self, value):
        return str(value).replace(".", ",") if isinstance(value, float) and self.decimal_comma else value


def _workbook(sheets):
    output = io.BytesIO()
    with xlsxwriter.Workbook(output, {"in_memory": True}) as book:
        for rows in sheets:
            page = book.add_worksheet()
            for row, cells in enumerate(rows):
                for column, cell in enumerate(cells):
                    if cell.span > 1:
                        page.merge_range(row, column, row, column + cell.span - 1, "")
                    if cell.value != "":
                        page.write(row, column, cell.value)
    return output.getvalue()


class _Keeper:
    """One person's habits."""

    def __init__(self, random):
        self.random = random
        self.words = WORDS[random.choice(list(WORDS))]
        self.chosen = {}
        self.parts = random.randint(2, 6)
        self.id_form = random.choice(["{}", "{}", "P{:02}", "SN-10{}"])

    def word(self, key):
        return self.habit(key, self.words[key])

    def habit(self, key, choices):
        return self.chosen.setdefault(key, self.random.choice(choices))

    def has(self, key, chance=0.3):
        return self.chosen.setdefault(f"has {key}", self.random.random() < chance)

    def reading(self, name):
        _, lower, upper, _ = SIZES[name]
        return Cell(round(self.random.uniform(lower + 0.002, upper - 0.002), 3), name)

    def verdict(self):
        return Cell(self.word("pass")[0], spoilt=self.word("pass")[1])

    def statistics(self, name, cells):
        values = [cell.value for cell in cells]
        sizes = (round(statistics.mean(values), 4), min(values), max(values))
        spreads = (round(max(values) - min(values), 3), round(statistics.stdev(values), 4))
        return [*(Cell(size, name) for size in sizes), *map(Cell, spreads)][: self.habit("sums", [1, 3, 5])]

    def statistic_labels(self):
        return list(self.word("statistics")[: self.habit("sums", [1, 3, 5])])

    def limit_labels(self):
        return {"none": [], "columns": list(self.word("limits")), "cell": [self.word("spec")]}[
            self.limit_form()
        ]

    def limit_form(self):
        return self.habit("limit form", ["none", "columns", "cell"])

    def limits(self, name):
        if name not in SIZES:
            return [""] * len(self.limit_labels())
        written = self.habit(f"drawn {name}", SIZES[name][3])
        return {"none": [], "columns": list(SIZES[name][:3]), "cell": [written]}[self.limit_form()]

    def closing_labels(self):
        labels = [self.word("result")] if self.has("result") else []
        labels += list(self.word("ticks")) if self.has("ticks", 0.2) else []
        labels += [self.word("facts")[0]] if self.has("fact") else []
        return labels + ([self.word("note")] if self.has("note") else [])

    def closing_cells(self):
        cells = [self.verdict()] if self.has("result") else []
        cells += [self.habit("tick", ["x", "✓"]), Cell("", spoilt="x")] if self.has("ticks", 0.2) else []
        cells += [self.word("facts")[1]] if self.has("fact") else []
        return cells + (
            [Cell(self.random.choice(self.words["notes"]), spoilt="NG")] if self.has("note") else []
        )

    def names(self):
        return [*SIZES, "visual"] if self.has("visual", 0.4) else list(SIZES)

    def result(self, name):
        return self.reading(name) if name in SIZES else self.verdict()

    def row_a_part(self, numbers):
        names, twice = self.names(), self.habit("bore twice", ["no", "no", "numbered", "min max", "one cell"])
        columns = ["bore", *names] if twice in ("numbered", "min max") else names
        rows = [[self.word("part"), *map(self.word, columns), *self.closing_labels()]]
        if twice == "numbered":
            rows[0][1:3] = [f"{self.word('bore').removesuffix(' (mm)')} {number}" for number in (1, 2)]
        if twice == "min max":
            rows[0][1:3] = [Cell(self.word("bore"), span=2), ""]
            rows.append(["", "Min", "Max"])
        elif self.has("units", 0.2):
            rows.append(["", *("mm" if name in SIZES else "" for name in columns)])
        limits = [
            [label, *(self.limits(name)[at] for name in columns)]
            for at, label in enumerate(self.limit_labels())
        ]
        rows = limits + rows if self.has("limits on top", 0.2) else rows + limits
        parts = [[self.result(name) for name in columns] for _ in numbers]
        if len(parts) > 1 and self.has("statistics") and twice != "one cell":
            sums = [
                self.statistics(name, own)
                for name, own in zip(columns, zip(*parts, strict=True), strict=True)
                if name in SIZES
            ]
            closing = [list(row) for row in zip(self.statistic_labels(), *sums, strict=True)]
        else:
            closing = []
        for number, cells in zip(numbers, parts, strict=True):
            if twice == "one cell":
                pair = sorted([cells[0].value, self.reading("bore").value])
                cells[0] = Cell(f"{pair[0]}/{pair[1]}", spoilt=f"{pair[0]}/25.061")
            rows.append([self.id_form.format(number), *cells, *self.closing_cells()])
        return rows + [[]] * self.has("gap before sums") * bool(closing) + closing

    def column_a_part(self, numbers):
        before = [self.word("part")] if self.word("part") in ("No.", "STT") else []
        before += [self.word("name"), *self.limit_labels()] + ["Unit"] * self.has("units", 0.2)
        sums = self.statistic_labels() if len(numbers) > 1 and self.has("statistics") else []
        samples = [self.word("sample").format(number) for number in numbers]
        rows = [[*before, *samples, *sums, *self.closing_labels()]]
        if len(numbers) > 1 and self.has("one heading over the samples", 0.5):
            over = [Cell(self.word("over"), span=len(numbers))] + [""] * (len(numbers) - 1)
            rows = [[*before, *over, *sums, *self.closing_labels()], [""] * len(before) + samples]
        for row, name in enumerate(self.names(), 1):
            cells = [self.result(name) for _ in numbers]
            own = self.statistics(name, cells) if sums and name in SIZES else [""] * len(sums)
            start = [row] * (self.word("part") in ("No.", "STT")) + [self.word(name), *self.limits(name)]
            start += ["mm" if name in SIZES else ""] * self.has("units", 0.2)
            rows.append([*start, *cells, *own, *self.closing_cells()])
        if self.has("verdict on each part"):
            padding = [""] * (len(before) - 1)
            rows.append([self.word("result"), *padding, *(self.verdict() for _ in numbers)])
        return rows

    def long(self, numbers):
        deviation = [self.word("deviation")] * self.has("deviations")
        rows = [[self.word("part"), self.word("name"), *self.limit_labels(), self.word("value"), *deviation]]
        rows[0] += self.closing_labels()
        for number in numbers:
            for at, name in enumerate(self.names()):
                cell = self.result(name)
                own = [round(cell.value - SIZES[name][0], 3) if name in SIZES else ""] * len(deviation)
                written = "" if at and self.has("id only once") else self.id_form.format(number)
                rows.append([written, self.word(name), *self.limits(name), cell, *own, *self.closing_cells()])
        return rows

    def tables(self, can_have_sheets):
        table = getattr(
            self, self.habit("shape", ["row_a_part", "row_a_part", "column_a_part", "column_a_part", "long"])
        )
        numbers = list(range(1, self.parts + 1))
        split = self.habit("split", ["no", "no", "no", "pages", "side by side", "sheets"])
        if split == "no" or self.parts < 4:
            return [table(numbers)]
        first, second = table(numbers[:2]), table(numbers[2:])
        if split == "side by side":
            width = max(map(len, first)) + self.has("column between")
            first += [[]] * (len(second) - len(first))
            second += [[]] * (len(first) - len(second))
            if self.chosen["shape"] == "row_a_part" and not self.has("statistics"):
                return [
                    [
                        [*left, *[""] * (width - len(left)), *right]
                        for left, right in zip(first, second, strict=True)
                    ]
                ]
        if split == "sheets" and can_have_sheets:
            return [first, second]
        return [[*first, [], [self.word("caption")], *second]]


def compose(random):
    """A sheet of a good lot."""
    keeper = _Keeper(random)
    container = keeper.habit("container", [",", ";", "\t", "xlsx", "xlsx"])
    sheets = keeper.tables(can_have_sheets=container == "xlsx")
    titles = [title for title in keeper.words["titles"] if random.random() < 0.3]
    sheets[0][:0] = titles + [[]] * keeper.has("gap under titles", 0.5)
    for footer in keeper.words["footers"]:
        if random.random() < 0.2:
            sheets[-1] += [[]] * keeper.has("gap over footers", 0.7)
            sheets[-1] += [[keeper.parts if cell == "{n}" else cell for cell in row] for row in footer]
    if container == "xlsx" and keeper.has("cover", 0.2):
        sheets.insert(0, keeper.words["titles"][:4])
    indent = [""] * keeper.has("indent", 0.2)
    sheets = [
        [[c if isinstance(c, Cell) else Cell(c) for c in indent + row] for row in rows] for rows in sheets
    ]
    decimal_comma = container in ";\t" and keeper.has("decimal comma", 0.5)
    encoding = keeper.habit("encoding", ["utf-8", "utf-8-sig", "utf-16"])
    return Layout(sheets, keeper.parts, container, decimal_comma, encoding, keeper.chosen)


def spoilt(layout, random, most):
    """Up to `most` changes of each kind, each of one cell, that make the lot bad or say that it is."""
    cells = list(layout.cells())
    bad = [(place, random.choice(BAD[cell.size])) for place, cell in cells if cell.size]
    failed = [(place, cell.spoilt) for place, cell in cells if cell.spoilt]
    written = [(place, random.choice(FAILS)) for place in layout.empty_places()]
    return [change for kind in (bad, failed, written) for change in random.sample(kind, min(most, len(kind)))]
