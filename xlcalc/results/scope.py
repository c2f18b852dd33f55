"""What a wall's verdict covers and what it leaves out, in the words that the report and the command line use."""

from xlcalc.methods.stability.site import Site

SEPARATOR = "、"
PARTS = {"external": "外的安定", "overall": "全体安定"}
NO_FOUNDATION, SWITCHED_OFF = "（基礎地盤が未入力）", "（照査しない指定）"
CONNECTION = "壁面材との連結（強さが未入力）"
HILLSIDE = "壁の上方・前方の自然斜面そのもの"
NEVER = ("沈下", "液状化", "防護柵への衝突荷重", "壁面材・笠石そのものの強度", "排水・洗掘")
INTERNAL_ONLY = "外的安定・全体安定は未検討（内的安定のみの判定）"
PARTLY = "は未検討（総合判定に含まない）"


def scope_of(site: Site) -> str:
    """Empty where all three kinds of stability were checked."""
    left_out = _left_out(site)
    return INTERNAL_ONLY if len(left_out) == len(PARTS) else "".join(part + PARTLY for part in left_out)


def unchecked(site: Site, connected: bool) -> list[str]:
    reason = SWITCHED_OFF if site.founded else NO_FOUNDATION
    return [
        *(part + reason for part in _left_out(site)),
        *[CONNECTION] * (not connected),
        *[HILLSIDE] * site.natural_slopes,
        *NEVER,
    ]


def _left_out(site: Site) -> list[str]:
    return [label for part, label in PARTS.items() if not (site.founded and getattr(site, part))]
