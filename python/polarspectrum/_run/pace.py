"""Turning noisy estimates of the time left into a fraction that rises evenly and never falls."""

import math


class Pace:
    def __init__(self, spent: float, estimate: float) -> None:
        self.remaining = estimate
        self.fraction = spent / (spent + self.remaining) if spent else 0.0
        self._elapsed = 0.0
        self._trend = _Trend()
        self._trend.add(0.0, estimate)
        self._smoothed = estimate

    def observe(self, estimate: float) -> None:
        """Average in a new estimate. Old ones fade, and faster as the end comes near."""
        self._trend.add(self._elapsed, estimate)
        if 0 < self._smoothed < math.inf:
            weight = max(1 / max(self._trend.count, 1), 0.05, 2 / (3 + self._smoothed))
            estimate = estimate**weight * self._smoothed ** (1 - weight)  # tames outliers
        self._smoothed = estimate
        self.remaining = estimate / self._trend.fall_per_second()

    def pass_time(self, seconds: float) -> None:
        """Cover the rest of the bar at the speed that would just end with the run."""
        self._elapsed += seconds
        fall = self._trend.fall_per_second()
        # An estimate that is about to run out is more likely wrong than right, so it only shrinks.
        self.remaining = max(self.remaining - seconds, 0.9 * self.remaining)
        self._smoothed = self.remaining * fall
        if seconds > 0:
            self.fraction += (1 - self.fraction) * seconds / (seconds + self.remaining)


class _Trend:
    """How fast the estimates fall: less than a second per second if they run low."""

    def __init__(self) -> None:
        self.count = 0
        self._mean_time = self._mean_estimate = self._variance = self._covariance = 0.0

    def add(self, time: float, estimate: float) -> None:
        if not math.isfinite(estimate):
            return
        self.count += 1
        offset = time - self._mean_time
        self._mean_time += offset / self.count
        self._mean_estimate += (estimate - self._mean_estimate) / self.count
        self._variance += offset * (time - self._mean_time)
        self._covariance += offset * (estimate - self._mean_estimate)

    def fall_per_second(self) -> float:
        """Least squares, held near 1 until the times span enough to outweigh the noise."""
        prior = 0.3 * self._mean_estimate**2 + 1e-9
        fall = (prior - self._covariance) / (prior + self._variance)
        return min(max(fall, 0.2), 4.0)
