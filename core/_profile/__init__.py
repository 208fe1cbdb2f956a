"""What each series is like on its own. Advice, warnings, methods and reports all read these facts, and no others."""

from .facts import Outlier, Profile, SeriesProfile, profile, together

__all__ = ["Outlier", "Profile", "SeriesProfile", "profile", "together"]
