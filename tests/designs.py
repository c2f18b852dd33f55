"""Seeded random designs, as case files."""

import random

from tests.helpers import case


def foundation(pick):
    count = pick.choice([1, 2, 6])
    return {
        "ground_thickness": [pick.choice([0.3, 1.5, 4, 9]) for _ in range(count)],
        "ground_gamma": [round(pick.uniform(15, 21), 1) for _ in range(count)],
        "ground_phi": [pick.choice([0, 18, 30, 36.5]) for _ in range(count)],
        "ground_c": [pick.choice([15, 40, 150]) for _ in range(count)],
        "back_gamma": pick.choice([None, 17.5]), "back_phi": pick.choice([None, 27, 38]), "back_c": pick.choice([None, 0, 6]),
        "Df": pick.choice([None, 0.5]), "water_depth": pick.choice([None, 0, 2.5]), "mu": pick.choice([None, 0.6]),
        "cB": pick.choice([None, 20]), "qu": pick.choice([None, None, 1200]), "qu_eq": pick.choice([None, 900]),
        "kh_factor": pick.choice([1, 0.7]), "slip_method": pick.choice(["modified_fellenius", "fellenius", "bishop"]),
    }  # fmt: skip


def geotextile(seed, founded=False):
    pick = random.Random(seed)
    H, count, loads, grades = (
        round(pick.uniform(2, 22), 2),
        pick.choice([1, 7, 23, 45, 80]),
        pick.choice([0, 1, 3, 10]),
        pick.choice([1, 10]),
    )
    starts = [round(pick.uniform(0, 9), 2) for _ in range(loads)]
    tested = pick.random() < 0.3
    return case(
        "geotextile",
        H=H, n=pick.choice([0, 0.1, 0.3, 0.5, 1.0, 2.5]), H1=pick.choice([0, 1.5, 6]), n1=pick.choice([0, 1.5, 1.8]),
        berm=pick.choice([0, 1, 12]), gamma=round(pick.uniform(16, 21), 1), phi=round(pick.uniform(22, 40), 1),
        c=pick.choice([0, 0, 4.5, 25]), kh=pick.choice([0, 0.12, 0.25]), alpha1=pick.choice([0, 0.5]), alpha2=pick.choice([0.8, 1]),
        c_star=1.5 if tested else None, phi_star=21.5 if tested else None, mode=pick.choice(["printed", "printed", "exact"]),
        L_limit=pick.choice([None, None, 1.1 * H]), **{"lambda": pick.choice([1, 1.5])},
        load_q=[round(pick.uniform(1, 40), 1) for _ in starts], load_start=starts,
        load_end=[round(x + pick.uniform(0.5, 9), 2) for x in starts], load_kind=[pick.choice(["live", "dead"]) for _ in starts],
        material_name=[f"G{k}" for k in range(grades)], material_Tmax=[pick.choice([37, 120, 900]) for _ in range(grades)],
        material_Fcr=[1.54] * grades, material_FD=[1.05] * grades, material_FC=[1.1] * grades, material_FB=[1] * grades,
        material_price=[pick.choice([1500, 2250, 2250, None]) for _ in range(grades)],
        layer_depth=[k / 100 for k in sorted(pick.sample(range(1, round(H * 100) + 1), count))],
        layer_material=[pick.randint(1, grades) for _ in range(count)],
        layer_length=[round(pick.uniform(1, 1.2) * H * pick.choice([0.3, 1, 1, 1, 1, 1, 1, 1]) + 2, 1) for _ in range(count)],
        **(foundation(pick) if founded else {}),
    )  # fmt: skip


def terre_armee(seed, founded=False):
    pick = random.Random(seed)
    rows, dH, H1, left = (
        pick.choice([1, 4, 10, 17, 40]),
        pick.choice([0.75, 0.75, 0.6]),
        pick.choice([0, 1.2, 2, 7]),
        round(pick.uniform(0.2, 12), 2),
    )
    return case(
        "terre_armee",
        Hw=round(rows * dH - pick.choice([0, 0, 0.02]), 2), dH=dH, Ht=pick.choice([0, 0.5]), H1=H1, Bt=pick.choice([0, 1, 6]),
        Bb=round(H1 * pick.choice([0, 0.2, 1.5, 1.8]), 2), H3=pick.choice([None, None, 1.7]), gamma=round(pick.uniform(16, 21), 1),
        phi=round(pick.uniform(25, 40), 1), gamma_fill=round(pick.uniform(16, 21), 1), kh=pick.choice([0, 0.15, 0.24]),
        load_q=pick.choice([0, 10, 35.5]), load_XL=left, load_XR=left + 6.5, load_YL=pick.choice([None, H1]),
        snow_q=pick.choice([None, 0, 3.5]), strip_b=pick.choice([None, 80]), strip_t=pick.choice([None, 9]),
        strip_price=pick.choice([None, 1450]), bolt_count=pick.choice([1, 2]),
        row_length=[pick.choice([None, None, 7.25, 30]) for _ in range(rows)],
        row_spacing=[pick.choice([None, None, None, None, 0.3, 1.0]) for _ in range(rows)],
        **(foundation(pick) if founded else {}),
    )  # fmt: skip


def mattress(seed):
    pick = random.Random(seed)
    clay = pick.random() < 0.4
    return case(
        "mattress",
        B=round(pick.uniform(0.5, 6), 2), q=round(pick.uniform(5, 300), 1), alpha=pick.choice([0, 20, 30, 45]),
        gamma_m=pick.choice([18, 20.5]), phi_m=pick.choice([0, 30, 35, 43]), Td=pick.choice([0, 10.8, 60]), Df=pick.choice([0, 0.3, 1.5]),
        phi_s=0 if clay else round(pick.uniform(5, 35), 1), c_s=round(pick.uniform(8, 60), 1) if clay else pick.choice([0, 5]),
        Nc=None, Nq=None, Ngamma=pick.choice([None, None, 3]), H=pick.choice([None, None, 0.3, 1.2]), Hmin=pick.choice([0.1, 0.4]),
    )  # fmt: skip
