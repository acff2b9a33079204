"""Writes reference.tsv with mpmath, from each distribution's textbook CDF: python3 reference.py > reference.tsv

A row is a distribution as a script states it, its mean and sd (nan where there is none), and then, for each probability in
LEVELS below and again above the median: the quantile rounded to a double, and the tail and the density at that double.
"""
import struct
from typing import Any, Callable, Iterable

import mpmath as mp
from mpmath import exp, inf, log, mpf, ncdf, sqrt

Real = Any  # A float or an mpf, which has no types.
Function = Callable[[Real], Real]

mp.mp.dps = 45
LEVELS = [1e-15, 1e-9, 1e-3, 0.3]


class Law:
    """`moments` is how many of the first two exist; `kinks` are places where the density is not smooth."""

    def __init__(self, text: str, cdf: Function, lower: Real = -inf, upper: Real = inf, sf: Function | None = None, moments: int = 2,
                 kinks: Iterable[Real] = ()) -> None:
        self.text, self.lower, self.upper, self.moments, self.kinks = text, mpf(lower), mpf(upper), moments, list(kinks)
        above = sf or (lambda x: 1 - cdf(x))
        self.cdf: Function = lambda x: mpf(0) if x <= lower else mpf(1) if x >= upper else cdf(mpf(x))
        self.sf: Function = lambda x: mpf(1) if x <= lower else mpf(0) if x >= upper else above(mpf(x))


def call(name: str, **arguments: Real) -> str:
    return f"{name}({', '.join(f'{key} = {value!r}' for key, value in arguments.items())})"


def decay(t: Real) -> Real:
    return exp(-t) if t < 1e6 else mpf(0)


def power_of_e(t: Real) -> Real:
    return exp(max(-1e6, min(t, 1e6)))


def phi(z: Real) -> Real:
    return ncdf(max(-1e3, min(z, 1e3)))


def normal(m: Real, s: Real) -> Law:
    return Law(f"Normal({m}, {s})", lambda x: phi((x - m) / s), sf=lambda x: phi((m - x) / s))


def lognormal(mu: Real, s: Real, shift: Real = 0) -> Law:
    return Law(call("LogNormal", muLn=mu, sigmaLn=s, shift=shift), lambda x: phi((log(x - shift) - mu) / s), shift)


def gumbel(u: Real, a: Real) -> Law:
    return Law(call("Gumbel", location=u, scale=a), lambda x: decay(power_of_e((u - x) / a)))


def weibull(k: Real, c: Real, shift: Real = 0) -> Law:
    return Law(call("Weibull", shape=k, scale=c, shift=shift), lambda x: 1 - decay(((x - shift) / c) ** k), shift)


def frechet(k: Real, c: Real) -> Law:
    return Law(call("Frechet", shape=k, scale=c), lambda x: decay((x / c) ** -k), 0, moments=(k > 1) + (k > 2))


def gamma(k: Real, c: Real) -> Law:
    def cdf(x: Real) -> Real:
        y = x / c
        far = y > k + 40 * sqrt(k) + 200
        return mpf(1) if far else exp(k * log(y) - y - mp.loggamma(mpf(k) + 1)) * mp.hyp1f1(1, mpf(k) + 1, y, maxterms=10**6)

    return Law(call("Gamma", shape=k, scale=c), cdf, 0)


def incomplete_beta(a: Real, b: Real, x: Real, y: Real) -> Real:
    """Iₓ(a, b) by its series of positive terms, from whichever end is nearer."""
    a, b = mpf(a), mpf(b)
    front = exp(a * log(x) + b * log(y) - log(mp.beta(a, b)))
    if x <= 0.5 and (front > 1e-60 or x < a / (a + b)):
        return front / a * mp.hyp2f1(a + b, 1, a + 1, x, maxterms=10**6)
    return mpf(1) if x <= 0.5 else 1 - incomplete_beta(b, a, y, x)


def beta(a: Real, b: Real, lo: Real = 0, hi: Real = 1) -> Law:
    text = call("Beta", alpha=a, beta=b, lower=lo, upper=hi)
    return Law(text, lambda x: incomplete_beta(a, b, (x - lo) / (hi - lo), (hi - x) / (hi - lo)), lo, hi)


def student(df: Real, m: Real = 0, s: Real = 1) -> Law:
    def below(t: Real) -> Real:
        half = incomplete_beta(mpf(df) / 2, 0.5, df / (df + t * t), t * t / (df + t * t)) / 2 if t else mpf(0.5)
        return half if t < 0 else 1 - half

    text = call("StudentT", df=df, location=m, scale=s)
    return Law(text, lambda x: below((x - m) / s), sf=lambda x: below((m - x) / s), moments=(df > 1) + (df > 2))


def gev(u: Real, a: Real, xi: Real) -> Law:
    ends = (u - mpf(a) / xi, inf) if xi > 0 else (-inf, u - mpf(a) / xi)
    text = call("GEV", location=u, scale=a, xi=xi)
    return Law(text, lambda x: decay((1 + xi * (x - u) / a) ** (-1 / mpf(xi))), *ends, moments=(xi < 1) + (xi < 0.5))


def pareto(u: Real, a: Real, xi: Real) -> Law:
    text, upper = call("GeneralizedPareto", location=u, scale=a, xi=xi), inf if xi > 0 else u - mpf(a) / xi
    return Law(text, lambda x: 1 - (1 + xi * (x - u) / a) ** (-1 / mpf(xi)), u, upper, moments=(xi < 1) + (xi < 0.5))


def triangular(a: Real, c: Real, b: Real) -> Law:
    def cdf(x: Real) -> Real:
        return (x - a) ** 2 / (b - a) / (c - a) if x <= c else 1 - (b - x) ** 2 / (b - a) / (b - c)

    return Law(call("Triangular", lower=a, mode=c, upper=b), cdf, a, b, kinks=[c])


def truncated(d: Law, lower: Real = -inf, upper: Real = inf, moments: int = 2) -> Law:
    bounds = "".join(f", {name} = {value}" for name, value in (("lower", lower), ("upper", upper)) if abs(value) < inf)
    tail = d.sf if d.cdf(lower) > 0.5 else d.cdf
    start, mass = tail(lower), tail(upper) - tail(lower)
    text = f"Truncated({d.text}{bounds})"
    return Law(text, lambda x: (tail(x) - start) / mass, max(lower, d.lower), min(upper, d.upper), moments=moments)


def maximum(d: Law, n: Real, moments: int = 2) -> Law:
    return Law(f"Maximum({d.text}, n = {n})", lambda x: d.cdf(x) ** n, d.lower, d.upper, moments=moments, kinks=d.kinks)


def minimum(d: Law, n: Real) -> Law:
    return Law(f"Minimum({d.text}, n = {n})", lambda x: 1 - d.sf(x) ** n, d.lower, d.upper, kinks=d.kinks)


def mixture(w: Real, a: Law, b: Law) -> Law:
    ends = [end for end in (a.lower, a.upper, b.lower, b.upper) if abs(end) < inf]
    text = f"Mixture([{a.text}; {b.text}], weights = [{w}; {1 - w}])"
    return Law(text, lambda x: w * a.cdf(x) + (1 - w) * b.cdf(x), min(a.lower, b.lower), max(a.upper, b.upper), kinks=ends)


def custom(arguments: str, like: Law) -> Law:
    like.text = f"Custom({arguments})"
    return like


def uniform(a: Real, b: Real) -> Law:
    return Law(f"Uniform({a}, {b})", lambda x: (x - a) / (mpf(b) - a), a, b)


def exponential(rate: Real) -> Law:
    return Law(call("Exponential", rate=rate), lambda x: 1 - decay(rate * x), 0, sf=lambda x: decay(rate * x))


def laplace(m: Real, s: Real) -> Law:
    return Law(call("Laplace", location=m, scale=s), lambda x: decay((m - x) / s) / 2 if x < m else 1 - decay((x - m) / s) / 2, kinks=[m])


def logistic(m: Real, s: Real) -> Law:
    return Law(call("Logistic", location=m, scale=s), lambda x: 1 / (1 + power_of_e((m - x) / s)))


LAWS = [
    normal(60, 6), normal(3e-19, 1e-19), lognormal(1.5, 0.8), lognormal(27, 0.05), lognormal(-43, 3), lognormal(0, 1, 5),
    gumbel(1e12, 2e11), Law("GumbelMin(location = 3, scale = 2)", lambda x: 1 - decay(power_of_e((x - 3) / 2))),
    weibull(0.3, 1e-19), weibull(7.9, 40), weibull(900, 1e12), weibull(2, 3, 1), frechet(0.8, 2), frechet(1.5, 2), frechet(6, 1e-19),
    uniform(0, 1e-19), uniform(-3, 0), exponential(1e-12), exponential(1e19),
    gamma(0.06, 1), gamma(0.5, 2), gamma(6.25, 1e-19), gamma(400, 1e9), gamma(2e5, 1),
    beta(2, 5), beta(0.1, 0.3), beta(3, 0.5, -1, 0), beta(800, 1200, 0, 1e12), beta(2, 1e9),
    student(0.5), student(1), student(2), student(3, 1000), student(30, 0, 1e-19), student(400),
    gev(10, 2, 0.2), gev(10, 2, -0.3), gev(0, 1, 1e-9), gev(0, 1, 0.7), pareto(0, 2, 0.3), pareto(0, 1e12, -0.4), pareto(1, 1, 1.2),
    Law("Rayleigh(scale = 2.5)", lambda x: 1 - decay(x * x / 12.5), 0), triangular(1, 2, 5), triangular(0, 0, 3), triangular(-3, 0, 0),
    logistic(3, 2), laplace(3, 2),
    truncated(normal(0, 1), 0), truncated(normal(0, 1), 10), truncated(normal(0, 1), 50), truncated(normal(0, 1), upper=-40),
    truncated(normal(-30, 1), 0), truncated(normal(0, 1), -1e-9, 2e-9), truncated(normal(1e-19, 1e-19), 0, 3e-19),
    truncated(exponential(1), 2000), truncated(gumbel(10, 1), upper=3), truncated(uniform(0, 1e12), 0.25, 2),
    truncated(student(1), 0, 1e6), truncated(student(1.5), 5, moments=1), truncated(gamma(3, 1), 40, 45),
    maximum(normal(0, 1), 1e9), maximum(gumbel(10, 2), 50), maximum(normal(0, 1), 0.02), maximum(student(1.5), 10, moments=1),
    minimum(weibull(2, 1), 1e6), minimum(lognormal(0, 1), 30), maximum(uniform(-1, 0), 20),
    mixture(0.25, normal(0, 1), normal(3, 2)), mixture(0.5, uniform(0, 1), uniform(5, 7)), mixture(2**-20, lognormal(10, 1), gamma(2, 1)),
    maximum(truncated(mixture(0.25, normal(0, 1), gumbel(3, 2)), 0), 50),
    truncated(maximum(mixture(0.5, normal(0, 1), normal(3, 2)), 5), 20),
    custom("pdf = (fun x -> x * exp(-x)), lower = 0", gamma(2, 1)),
    custom("pdf = fun x -> exp(-x^2 / 2)", normal(0, 1)),
    custom("pdf = fun x -> exp(-(x - 1234567.8)^2 / 2)", normal(1234567.8, 1)),
    custom("pdf = fun x -> exp(-((x - 3e-19) / 1e-20)^2 / 2)", normal(3e-19, 1e-20)),
    custom("pdf = fun x -> 1e-30 * exp(-((x + 1e12) / 1e9)^2 / 2)", normal(-1e12, 1e9)),
    custom("pdf = fun x -> exp(-x^2 / 2) + 3 * exp(-(x - 5000)^2 / 2)", mixture(0.25, normal(0, 1), normal(5000, 1))),
    custom("pdf = fun x -> exp(-abs(x - 3) / 2)", laplace(3, 2)),
    custom("pdf = fun x -> max(0, min(x - 1, (5 - x) / 3))", triangular(1, 2, 5)),
    custom("pdf = (fun x -> if x < 1 then 2 elif x > 5 then 1 else 0), lower = 0, upper = 7", mixture(0.5, uniform(0, 1), uniform(5, 7))),
    custom("pdf = (fun x -> x^-0.9 * exp(-x)), lower = 0", gamma(0.1, 1)),
    custom("pdf = (fun x -> 1 / sqrt(x * (1 - x))), lower = 0, upper = 1", beta(0.5, 0.5)),
    custom("pdf = fun x -> 1 / (1 + x^2)", student(1)),
    custom("pdf = fun x -> (1 + x^2 / 2)^-1.5", student(2)),
    custom("pdf = (fun x -> (1 + x)^-3.5), lower = 0", pareto(0, 0.4, 0.4)),
    custom("pdf = (fun x -> (1 + x)^-1.125), lower = 0", pareto(0, 8, 8)),
    custom("pdf = fun x -> exp(x) / (1 + exp(x))^2", logistic(0, 1)),
    custom("pdf = (fun x -> exp(-ln(x)^2 / 8) / x), lower = 0", lognormal(0, 2)),
    custom("cdf = (fun x -> Phi((x - 1e6) / 3)), sf = (fun x -> Phi((1e6 - x) / 3))", normal(1e6, 3)),
    custom("cdf = (fun x -> x / (1 + x)), sf = (fun x -> 1 / (1 + x)), lower = 0", pareto(0, 1, 1)),
    custom("quantile = fun p -> 10 - 2 * ln(-ln p)", gumbel(10, 2)),
    custom("quantile = fun p -> 2 * (-ln p)^(-1 / 1.5)", frechet(1.5, 2)),
    truncated(custom("pdf = fun x -> exp(-x^2 / 2)", normal(0, 1)), 10),
]


def first_double(holds: Callable[[float], bool]) -> float:
    """The least double at which a rising condition holds, by bisection over the doubles' ranks."""
    def double(rank: int) -> float:
        return (1 if rank >= 0 else -1) * float(struct.unpack("d", struct.pack("q", abs(rank)))[0])

    low, high = -0x7FE0000000000000, 0x7FE0000000000000
    while high - low > 1:
        middle = (low + high) // 2
        low, high = (low, middle) if holds(double(middle)) else (middle, high)
    return double(high)


def density(law: Law, x: Real, tail: Function) -> Real:
    with mp.workdps(70):
        step = min(x - law.lower, law.upper - x, abs(mpf(x)) + 1e-300) * mpf(1e-14)
        return abs(tail(x + step) - tail(x - step)) / (2 * step) if step > 0 else mp.nan


def moments(law: Law, quantiles: list[float]) -> tuple[Real, Real]:
    """E (X − c)ᵏ from the tails, integrated over the logarithm of the distance from c so that heavy tails converge."""
    centre = mpf(first_double(lambda x: law.cdf(x) >= 0.4))

    def side(k: Real, sign: int, tail: Function, end: Real) -> Real:
        breaks = sorted({log(sign * (x - centre)) for x in quantiles + law.kinks + [end] if 0 < sign * (x - centre) < inf})
        far = [] if abs(end) < inf else [breaks[-1] + more for more in (1, 4, 16, 50)]
        return sum(
            mp.quad(lambda t: k * exp(k * t) * tail(centre + sign * exp(t)) / exp(k * breaks[0]), [a, b], maxdegree=5) * exp(k * breaks[0])
            for a, b in zip([breaks[0] - 40] + breaks + far, breaks + far))

    first = side(1, 1, law.sf, law.upper) - side(1, -1, law.cdf, law.lower) if law.moments > 0 else mp.nan
    second = side(2, 1, law.sf, law.upper) + side(2, -1, law.cdf, law.lower) if law.moments > 1 else mp.nan
    return centre + first, sqrt(second - first**2)


def row(law: Law) -> list[str]:
    points = []
    for p in LEVELS:
        for tail, holds in ((law.cdf, lambda x: law.cdf(x) >= p), (law.sf, lambda x: law.sf(x) <= p)):
            x = first_double(holds)
            points.append((x, tail(x), density(law, x, tail)))
    cells = [mp.nstr(value, 12) for value in moments(law, [x for x, _, _ in points])]
    return [law.text, *cells, *(f"{x!r} {mp.nstr(tail, 12)} {mp.nstr(pdf, 10)}" for x, tail, pdf in points)]


if __name__ == "__main__":
    for each in LAWS:
        print("\t".join(row(each)), flush=True)
