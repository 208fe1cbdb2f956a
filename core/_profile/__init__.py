"""What each series is like on its own. Advice, warnings, methods and reports all read these facts, and no others."""

from .facts import Outlier, Profile, SeriesProfile, each_alone, profile, together

__all__ = ["Outlier", "Profile", "SeriesProfile", "each_alone", "profile", "together"]
