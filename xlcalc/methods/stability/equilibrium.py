"""The methods of slices: what each base resists. Arrays have a row per slice and a column per surface."""

from typing import NamedTuple

import numpy as np

from xlcalc.methods.stability.slices import Forces, Mass, dot, sideways, total
from xlcalc.methods.stability.wedge import Array

LEAST_M = 0.2  # a smaller mα would give a steep end any strength at all
_MOST_TILT = 5.0  # tanθ of the forces between slices
_LEAST_OF_LEVEL = 0.8  # of the Fs with level forces between slices, for a root at which they lean backward


def fellenius(mass: Mass, forces: Forces, modified: bool) -> Array:
    """S = c·l + N'·tanφ, with N' = (W − u·b)·cosα − kh·W·sinα ≥ 0; unmodified, u·l stands for u·b·cosα."""
    bases = mass.bases
    normal = forces.V * bases.cos
    if mass.u is not None:
        normal -= mass.u * (bases.b * bases.cos if modified else bases.l)
    if forces.inertia is not None:
        normal -= forces.inertia * forces.sin
    return mass.c * bases.l + np.maximum(normal, 0.0) * mass.tan_phi


class Bishop(NamedTuple):
    """S = (c·b + (W − u·b)·tanφ)/mα, with mα = cosα + sinα·tanφ/Fs ≥ 0.2·cosα; that is, Fs·along/(Fs + tilt)."""

    along: Array
    tilt: Array

    @classmethod
    def of(cls, mass: Mass, forces: Forces) -> "Bishop":
        bases = mass.bases
        along = (forces.V if mass.u is None else np.maximum(forces.V - mass.u * bases.b, 0.0)) * mass.tan_phi
        along += mass.c * bases.b
        along /= bases.cos
        tilt = forces.sin * mass.tan_phi
        tilt /= bases.cos
        return cls(along, tilt)

    def strength(self, Fs: Array) -> Array:
        return Fs * self.along / np.maximum(Fs + self.tilt, LEAST_M * Fs)

    def solve(self, held: Array, driving: Array) -> Array:
        """Fs = (ΣS + held)/driving, by Newton's method on 1/Σ(S/Fs), which is all but linear in Fs."""
        along, tilt = self
        whole, lowest = total(along) + held + 1e-300, tilt.min(axis=0)
        # The answer if every slice had the mean tilt.
        Fs = np.maximum(whole / driving - dot(along, tilt) / whole, 0.2 * whole / driving + 1e-9)
        live: np.ndarray = np.arange(len(Fs))
        found = Fs
        for _ in range(80):
            m = tilt + Fs
            steep = np.flatnonzero(lowest < (LEAST_M - 1) * Fs)
            if len(steep):
                m[:, steep] = np.maximum(m[:, steep], LEAST_M * Fs[steep])
            np.reciprocal(m, out=m)
            share, pulled = along * m, held / Fs
            mobilised = total(share) + pulled
            change = mobilised * (mobilised / driving - 1) / (dot(share, m) + pulled / Fs + 1e-300)
            found[live] = Fs = np.maximum(Fs + change, 0.2 * Fs)
            # The error left is the square of the change, unless mα is at its limit.
            change = np.abs(change)
            change[steep] *= 1e3
            going = np.flatnonzero(change > 3e-4 * Fs + 1e-9)
            if not len(going):
                break
            if len(going) < 0.5 * len(Fs):
                along, tilt = along[:, going], tilt[:, going]
                live = live.take(going)
                Fs, lowest, held, driving = (a[going] for a in (Fs, lowest, held, driving))
        return found


class Spencer(NamedTuple):
    """Each slice's balance, in which the forces between slices all lean at one angle θ.

    Their resultant on a slice is Q = (D − (S + T·cosα + T·sinα·tanφ/Fs)/Fs)/mα, where D and S are the drive and the
    strength that the slice would have alone, T is the layers' pull, and mα = cos(α − θ) + sin(α − θ)·tanφ/Fs.
    """

    sin: Array
    cos: Array
    tan_phi: Array
    D: Array
    S: Array
    T: Array
    real: np.ndarray

    @classmethod
    def of(cls, mass: Mass, forces: Forces, T: Array) -> "Spencer":
        """D = W·sinα + H·cosα, and S = c·l + (W·cosα − H·sinα − u·l)·tanφ."""
        sin, cos, l, H = forces.sin, mass.bases.cos, mass.bases.l, sideways(forces).force
        normal = forces.V * cos - H * sin - (0.0 if mass.u is None else mass.u * l)
        S, tan_phi = mass.c * l + normal * mass.tan_phi, np.broadcast_to(mass.tan_phi, l.shape)
        return cls(sin, cos, tan_phi, forces.V * sin + H * cos, S, T, l > 1e-7)

    def m_alpha(self, Fs: Array, theta: Array) -> Array:
        friction = self.tan_phi / Fs
        m = (self.cos + self.sin * friction) * np.cos(theta) + (self.sin - self.cos * friction) * np.sin(
            theta
        )
        return np.where(self.real, m, 1.0)

    def strength(self, Fs: Array, theta: Array) -> Array:
        """c·l + N'·tanφ, where N' gains T·sinα/Fs + Q·sin(α − θ)."""
        S = self.S + self.T * self.sin * self.tan_phi / Fs
        Q = (self.D - (S + self.T * self.cos) / Fs) / self.m_alpha(Fs, theta)
        return S + Q * (self.sin * np.cos(theta) - self.cos * np.sin(theta)) * self.tan_phi

    def solve(
        self, x: Array, y: Array, moment: Array, held: Array, Fs: Array, tilt: Array, tolerance: float
    ) -> tuple[Array, Array]:
        """Fs and θ from ΣQ = 0 and ΣQ·(x·sinθ − y·cosθ) = moment + held/Fs, starting at Fs and tanθ = `tilt`.

        The equations have false roots. Fs is infinite unless they are met with every mα above 0.2; and, where θ is
        negative, with the slices pressing on each other, so that a steeper θ turns the mass the way that it should,
        and with an Fs not far below that of level forces, which seldom err on the high side.
        """
        ts, tc = self.sin * self.tan_phi, self.cos * self.tan_phi
        terms = [
            self.sin,
            self.cos,
            ts,
            tc,
            self.D,
            self.S + self.T * self.cos,
            self.T * ts,
            x,
            y,
            moment,
            held,
        ]
        k, tilt = 1 / Fs, tilt.copy()
        solved, live = np.zeros(len(k), bool), np.arange(len(k))
        for _ in range(8 if tolerance > 5e-3 else 14 if tolerance > 1e-6 else 40):
            now, leaning = k[live], tilt[live]
            dk, dtilt, pressing = _newton_step(now, leaning, *terms)
            size = np.maximum(np.abs(dk) / now, np.abs(dtilt))
            damping = 0.4 / np.maximum(size, 0.4)
            k[live], tilt[live] = now + damping * dk, leaning + damping * dtilt
            solved[live] = (size < tolerance) & (pressing | (leaning > -1e-3))
            going = (size >= tolerance) & (np.abs(leaning) < _MOST_TILT)
            if not going.any():
                break
            if going.sum() < 0.6 * len(live):
                live, terms = live[going], [term[..., going] for term in terms]
        Fs, theta = 1 / k, np.arctan(tilt)
        solved &= self.m_alpha(Fs, theta).min(axis=0) > LEAST_M
        if (solved & (theta < 0)).any():
            solved &= (theta >= 0) | ~self._stands_level(Fs / _LEAST_OF_LEVEL)
        return np.where(solved, Fs, np.inf), theta

    def _stands_level(self, Fs: Array) -> np.ndarray:
        """Whether Janbu's simplified method, in which the forces between slices are level, gives more than Fs."""
        S = self.S + self.T * (self.cos + self.sin * self.tan_phi / Fs)
        return total((self.D - S / Fs) / np.maximum(self.m_alpha(Fs, np.zeros_like(Fs)), 0.02)) < 0


def _newton_step(k: Array, tilt: Array, *terms: Array) -> tuple[Array, Array, np.ndarray]:
    """In k = 1/Fs and tanθ, for X = Q·cosθ. Last comes whether the moment grows with θ, as it does under compression."""
    sin, cos, ts, tc, D, S, pressed, x, y, moment, held = terms
    by_tilt = sin - k * tc
    m = cos + k * ts
    m += tilt * by_tilt
    np.maximum(m, 0.02, out=m)
    np.reciprocal(m, out=m)
    gained = k * pressed
    S = S + gained
    X = D - k * S
    X *= m
    S += gained
    S += X * (ts - tilt * tc)
    S *= m  # −∂X/∂k
    by_tilt *= X
    by_tilt *= m  # −∂X/∂tanθ
    lever = tilt * x - y
    force, turning = total(X), dot(X, lever) - moment - k * held
    a, b, c, d = total(S), total(by_tilt), dot(S, lever) + held, dot(by_tilt, lever) - dot(X, x)
    with np.errstate(all="ignore"):
        det = a * d - b * c
        dk, dtilt = (force * d - b * turning) / det, (a * turning - c * force) / det
        # Far from the balance of forces, the moments may point toward a false root: forces come first.
        alone = force / a
        far = (np.abs(alone) > 0.08 * k) & (a > 0)
    dk, dtilt = np.where(far, alone, dk), np.where(far, 0.0, dtilt)
    lost = ~np.isfinite(dk + dtilt)
    dk[lost], dtilt[lost] = 0.0, 1.0
    return dk, dtilt, det < 0
