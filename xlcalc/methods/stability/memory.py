"""Searches remembered by load case, so that an edit of one case leaves the other's results standing."""

from collections.abc import Callable
from dataclasses import replace
from functools import lru_cache, wraps
from typing import Any, Concatenate, ParamSpec, TypeVar

from xlcalc.methods.stability.site import Criteria, Site

More = ParamSpec("More")
Found = TypeVar("Found")


def remembered(
    search: Callable[Concatenate[Site, Criteria, More], Found],
) -> Callable[Concatenate[Site, Criteria, More], Found]:
    @wraps(search)
    def in_its_own_case(site: Site, case: Criteria, /, *more: More.args, **named: More.kwargs) -> Found:
        found: Callable[..., Found] = _found
        return found(search, _with_only(site, case), case, *more, **named)

    return in_its_own_case


@lru_cache(maxsize=128)
def _found(search: Callable[..., Any], *arguments: Any, **named: Any) -> Any:
    return search(*arguments, **named)


@lru_cache(maxsize=32)
def _with_only(site: Site, case: Criteria) -> Site:
    return replace(site, cases=(case, case))
