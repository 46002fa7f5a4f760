"""The births' periods, with each peak counted once."""


def distinct_periods(periods: list[float], n: int) -> list[float]:
    """A peak between two frequencies leaks into its neighbours, which are then selected too."""
    return [
        period
        for k, period in enumerate(periods)
        if all(abs(2 * n / period - 2 * n / earlier) > 4 for earlier in periods[:k])
    ]
