"""The chapter that states the laws and the procedure."""

from xlcalc.inputs.fields import Group
from xlcalc.methods.fem.materials import PA, SIGMA3_FLOOR
from xlcalc.methods.fem.model import MOST_HALVINGS
from xlcalc.reports.fem.results import choice
from xlcalc.reports.kit.page import Page
from xlcalc.reports.kit.tables import Entry, dashed, if_given, quantities


def write_group(page: Page, group: Group, title: str = "") -> None:
    book, listed = page.book, []
    for field in group.fields:
        name = field.name.removeprefix("in_")
        if field.type == "choice":
            listed.append(Entry(choice(book, name)))
        elif name == "K0":
            listed.append(Entry(dashed(book[name]), field.note))
        else:
            listed.append(if_given(book[name]) if field.optional else Entry(book[name]))
    quantities(page, *listed, title=title or group.title)


def write_method(page: Page, loading: str) -> None:
    page.heading("2. 解析方法", 1)
    page.text(
        "「ジオグリッドで補強された粘性土地盤の解析的評価」の方法により、平面ひずみ・微小変形の条件で解く。"
        "土は4節点要素、補強材はトラス要素とし、提案法ではその上下にジョイント要素を置く。"
        f"モデルの側面は水平方向を、底面は両方向を固定する。{loading}"
    )
    page.heading("2.1 土", 2)
    page.text("Duncan-Chang の非線形弾性モデルによる。変形係数 E を与えた土は線形弾性とする。")
    page.formula("Et", "(1 － Rf・SL)²・K・Pa・(σ3／Pa)ⁿ", tag="式(1)")
    page.formula("SL", ("(1 － sinφ)・(σ1 － σ3)", "2・c・cosφ ＋ 2・σ3・sinφ"), tag="式(2)")
    page.where(
        ("Et", "接線弾性係数", "kN/m²"),
        ("SL", "応力レベル。その逆数を局所安全率とする", ""),
        ("σ1, σ3", "面内の最大・最小主応力（圧縮が正）", "kN/m²"),
        ("Pa", f"大気圧 {PA:g}", "kN/m²"),
    )
    page.note(
        f"式(1) では SL の上限を 1、σ3 の下限を {SIGMA3_FLOOR:g} kN/m² とする（本計算書の取り決め）。"
        "破壊後も剛性が残り、除荷も同じ式によるので、この解析から極限支持力や安全率は決められない。"
    )
    page.heading("2.2 土と補強材の間", 2)
    page.text("せん断応力が τ0 に達するまではすべらず、その後はすべり量 u の双曲線に従う。")
    page.formula("τ", "τ0 ＋", ("u", "1／Ksi ＋ u／τ1,ult"), tag="式(3)")
    page.formula("τ0", "c0 ＋ σn・tanδ0", tag="式(4)")
    page.formula("τ1,ult", "c1 ＋ σn・tanδ1", tag="式(5)")
    page.formula("τult", "τ0 ＋ τ1,ult", tag="式(6)")
    page.note("σn は面に垂直な応力。引張になった点では σn = 0 として強度を求める（本計算書の取り決め）。")
    page.heading("2.3 計算の進め方", 2)
    page.text(
        "荷重を増分で与え、各ステップで上の関係が成り立つまで反復する。収束しないステップは二分してやり直し、"
        f"{MOST_HALVINGS} 回二分しても収束しないか、変位が微小変形の範囲を超えたときは、そこで打ち切って「未収束」とする。"
    )
    page.gap()
