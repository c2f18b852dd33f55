"""Chapters 5 and 6: the loads on each row, and its earth pressure."""

from dataclasses import dataclass

from xlcalc.reports.kit.book import Column
from xlcalc.reports.kit.charts import REINFORCEMENT, SLIP
from xlcalc.reports.kit.expr import Expr, Value, any_of, call, if_, least, or_else, rounded
from xlcalc.reports.kit.page import Page
from xlcalc.reports.kit.plot import Plot
from xlcalc.reports.terre_armee.coping import Coping
from xlcalc.reports.terre_armee.geometry import Levels
from xlcalc.reports.terre_armee.outline import PanelOutline

_OFF_THE_GROUND = 0.05  # m


@dataclass(frozen=True)
class Pressures:
    """Pairs: normal, seismic."""

    sigma_v: tuple[Column, Column]
    P: tuple[Column, Column]


def write_pressures(page: Page, outline: PanelOutline, rows: Levels) -> Pressures:
    book, dH, w, K = page.book, page.book["dH"], outline.w, rows.K
    page.heading("5. 荷重の影響", 1)
    page.heading("5.1 活荷重", 2)
    with page.only_if(outline.loaded):
        spread = _write_live_load(page, outline, rows)
    with page.only_if(call("NOT", outline.loaded)):
        page.text("活荷重はない（qLi = 0）。")
    page.heading("5.2 上載盛土による荷重", 2)
    qd = page.equation("qd", book["gamma_fill"] * rows.H3, "kN/m²", label="上載盛土による荷重", name="out_qd")
    page.heading("5.3 その他の上載荷重", 2)
    with page.only_if(w > 0):
        page.line("　", or_else(book["snow_name"], "雪荷重など"), "を、全面に一様に載せる。", column=1)
        page.hold()
        page.stated(w)
    with page.only_if(w <= 0):
        page.text("その他の上載荷重はない（w = 0）。")

    page.heading("6. 土圧力", 1)
    page.heading("6.1 常時", 2)
    page.text("各段は高さ ΔH の範囲の土圧を受け持つ。")
    page.formula("Pi", "Ki・ΔH・σvi　　　σvi ＝ γt・ΔH・(i － 1/2) ＋ qd ＋ qLi ＋ w")
    page.where(
        ("Pi", "i 段目の土圧力", "kN/m"),
        ("σvi", "i 段目の鉛直応力", "kN/m²"),
        ("qLi", "i 段目に働く活荷重", "kN/m²"),
        book["gamma"],
        dH,
        qd,
        w,
    )
    table = rows.table("ストリップに働く土圧力（常時）")
    table.show(rows.Z, "深さ")
    table.show(K, "土圧係数")
    soil = table.column(
        "土の自重", "γt・ΔH・(i－1/2)", "kN/m²", lambda i: book["gamma"] * rows.depth[i], span=2
    )
    qL = table.column(
        "活荷重", "qLi", "kN/m²", lambda i: if_(outline.loaded, spread[i], 0), "0.000", name="out_qL"
    )
    above = table.column("上載荷重", "qd ＋ qLi ＋ w", "kN/m²", lambda i: qd + qL[i] + w, span=2)
    sigma_v = table.column("鉛直応力", "σvi", "kN/m²", lambda i: soil[i] + above[i], span=2)
    coping = Coping(page, K[0], qd, w)
    on_top = coping.normal(qL[0], outline.figures)

    def pressure(i: int) -> Expr:
        return K[i] * dH * sigma_v[i] if i else rounded(K[i] * dH * sigma_v[i], 3) + on_top

    P = table.column("土圧力", "Pi", "kN/m", pressure, span=2, name="out_P")

    page.heading("6.2 地震時", 2)
    page.text(
        "活荷重を除いた土圧力 P0i に、地震による増分 ΔPi を加える。増分は最下段の土圧力 Pn（活荷重を除く）から求める。"
    )
    page.formula("PEi", "P0i ＋ ΔPi　　　ΔPi ＝ (1 ＋ Zi／Ha)／2・α・kh・Pn")
    lowest = rows.count
    Pn = book.work(
        rounded(K.pick(lowest) * dH * rounded(soil.pick(lowest) + rounded(qd + w, 3), 3), 3).about(
            "Pn", "最下段の土圧力（活荷重を除く）", "kN/m"
        )
    )
    page.where(book["alpha_eq"], book["kh"], rows.Ha, Pn)
    table = rows.table("ストリップに働く土圧力（地震時）")
    table.show(rows.Z, "深さ")
    dead = table.column("上載荷重", "qd ＋ w", "kN/m²", lambda i: qd + w)
    still = table.column("鉛直応力", "σvi", "kN/m²", lambda i: soil[i] + dead[i], span=2)
    P0 = table.column("土圧力", "P0i", "kN/m", lambda i: K[i] * dH * still[i], span=2)
    share = table.column("深さの係数", "(1＋Zi/Ha)/2", "", lambda i: (1 + rows.Z[i] / rows.Ha) / 2, span=2)
    dP = table.column(
        "増分", "ΔPi", "kN/m", lambda i: share[i] * book["alpha_eq"] * book["kh"] * Pn, name="out_dP"
    )
    shaken = [
        P0[0] + dP[0] + coping.seismic(dP[0]),
        *(a + b for a, b in zip(P0.cells[1:], dP.cells[1:], strict=True)),
    ]
    P_eq = table.column("地震時土圧力", "PEi", "kN/m", shaken, span=2, name="out_P_eq")

    plot = Plot(page, "土圧力 (kN/m)", "深さ Zi (m)", y_down=True)
    for name, pen, column in (("常時 Pi", REINFORCEMENT, P), ("地震時 PEi", SLIP, P_eq)):
        plot.curve(name, pen._replace(marker="circle"), list(zip(column.cells, rows.Z.cells, strict=True)))
    plot.print("土圧力の深さ方向の分布")
    return Pressures((sigma_v, still), (P, P_eq))


def _write_live_load(page: Page, outline: PanelOutline, rows: Levels) -> Column:
    book, Tw = page.book, page.book["Tw"]

    def kept(x: Value) -> Value:
        return book.work(x, when=page.guard)

    Xq = kept(rounded(book["load_XL"] - Tw, 3).about("Xq", "壁背面から活荷重の左端までの距離", "m"))
    BL = kept(rounded(book["load_XR"] - book["load_XL"], 3).about("BL", "載荷幅", "m"))
    grounds = [kept(rounded(outline.fill_height(book[f"load_X{side}"] - Tw), 3).about("")) for side in "LR"]
    YL, YR = (
        kept(book[f"load_Y{side}"].at(or_else(book[f"load_Y{side}"], ground).formula))
        for side, ground in zip("LR", grounds, strict=True)
    )
    page.text(
        "活荷重は水平 1：鉛直 2 の勾配で両側へ広がり、壁面に達したらそこで止まるものとする。"
        "広がりの壁側の端が主働領域に入った段（○）にだけ、活荷重を見込む。"
    )
    page.formula("qLi", ("q・BL", "BLi"), "　　Lqi ＝ Xq － (Zti ＋ YL)／2 ≦ Loi のとき")
    page.formula("BLi", "BL ＋ min{(Zti ＋ YL)／2, Xq} ＋ (Zti ＋ YR)／2")
    page.where(
        book["load_q"],
        BL,
        Xq,
        YL,
        YR,
        ("Zti", "笠石の天端から i 段目までの深さ", "m"),
        ("Lqi", "壁背面から広がりの端までの距離", "m"),
    )
    off = any_of(
        *(call("ABS", Y - ground) > _OFF_THE_GROUND for Y, ground in zip((YL, YR), grounds, strict=True))
    )
    page.warning(
        off,
        "活荷重の高さ YL、YR が地表面（",
        grounds[0],
        "、",
        grounds[1],
        " m）と合っていない。入力を確認すること。",
    )
    table = rows.table("各段に働く活荷重")
    table.show(rows.Z, "深さ")
    Zt = table.column("天端から", "Zti", "m", lambda i: book["Ht"] + rows.depth[i], span=2)
    Lo = table.show(rows.Lo[0], "主働領域", 2)
    Lq = table.column("広がりの端", "Lqi", "m", lambda i: Xq - (Zt[i] + YL) / 2, span=2)
    enters = table.column("進入", "Lqi≦Loi", "", lambda i: if_(Lq[i] <= Lo[i], "○", "×"), "General")
    width = table.column("分布幅", "BLi", "m", lambda i: BL + least((Zt[i] + YL) / 2, Xq) + (Zt[i] + YR) / 2)
    return table.column(
        "活荷重",
        "qLi",
        "kN/m²",
        lambda i: if_(enters[i].equals("○"), book["load_q"] * BL / width[i], 0),
        span=2,
    )
