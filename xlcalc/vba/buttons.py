"""The buttons, in the ribbon's order. A declaration gives the ribbon entry, the button on the sheet and the VBA."""

from collections.abc import Collection
from dataclasses import dataclass

from xlcalc.inputs.kinds import KINDS, form_of
from xlcalc.reports.drawing import SECTIONS
from xlcalc.results.design import LAYOUT_TABLES

NEW, REPORT, HAND_OVER, HELP = "新規", "計算書", "出力", "ヘルプ"


@dataclass(frozen=True)
class Button:
    """`kinds` are the workbooks that carry it on their sheet. `udfs.buttons` has an action of the same name."""

    name: str
    label: str
    tip: str
    group: str
    icon: str
    kinds: Collection[str] = ()

    @property
    def macro(self) -> str:
        return "Xlcalc" + self.name.title().replace("_", "")


_ANALYSED = [kind for kind in KINDS if form_of(kind).analysis]
_DECLARED = (
    *(Button(f"new_{kind}", form_of(kind).title, "計算例の入った計算書を作ります。", NEW, "FileNew") for kind in KINDS),
    Button("check", "入力チェック", "入力の誤りを一覧し、最初の誤りのセルへ移動します。", REPORT, "ErrorChecking", KINDS),
    Button("tidy", "再計算・整形", "すべて再計算し、使わない行を隠して改ページを付け直します。印刷の前に押します。", REPORT, "CalculateNow", KINDS),
    Button("analyse", "解析", "有限要素解析を実行し、結果をブックに書き込みます。", REPORT, "MacroPlay", _ANALYSED),
    Button("design", "自動設計", "すべての照査を満足する最も安い配置を探し、入力欄に書き込みます。", REPORT, "GoalSeek", LAYOUT_TABLES),
    Button("restore", "配置を戻す", "自動設計の前の配置と、今の配置とを入れ替えます。", REPORT, "Undo", LAYOUT_TABLES),
    Button("upgrade", "様式の更新", "入力と自分のシートを現在の様式に移し、別のブックにします。崩れた入力シートも直せます。", REPORT, "FileSaveAs", KINDS),
    Button("wall", "壁全体の配置", "「測点」シートの表から、展開図、数量計算書、各断面の計算書を作ります。", REPORT, "TableInsert", LAYOUT_TABLES),
    Button("export_xlsx", "値のみ保存", "アドインもマクロもなしで開ける、値だけのブックを保存します。", HAND_OVER, "FileSaveAs", KINDS),
    Button("export_formulas", "照査用保存", "数式を残した、アドインの要らないブックを保存します。", HAND_OVER, "ShowFormulas", KINDS),
    Button("export_pdf", "PDF 出力", "計算書と別紙を PDF にします。", HAND_OVER, "FileSaveAsPdfOrXps", KINDS),
    Button("export_dxf", "DXF 出力", "断面図を実寸（m）の DXF にします。", HAND_OVER, "ShapeFreeform", SECTIONS),
    Button("diagnose", "診断", "アドインの設定を調べ、直し方を示します。", HELP, "Help", KINDS),
)  # fmt: skip
BUTTONS = {button.name: button for button in _DECLARED}
