"""The 5% test that Hallman (1990, section IV) recommends. Its critical values come from walks without drift."""

from dataclasses import dataclass

from ..classic import adf
from ..errors import DataError
from ..results import Result
from .fit import AdditiveFit

#: The 95th percentiles of Table 3(a), for one to four regressors, with their minus sign.
LINEAR_CRITICAL_VALUES = (-3.29, -3.61, -3.90, -4.12)
SUPERSMOOTHER_MARGIN = 0.2


@dataclass(frozen=True)
class PaperVerdict(Result):
    """`critical_value` and `rejects` are None where the paper has no rule. `basis` says where the value comes from."""

    stat: float
    critical_value: float | None
    rejects: bool | None
    basis: str
    _figure = "additive.verdict_figure"

    def summary(self) -> str:
        if self.critical_value is None:
            return self.basis
        verdict = "rejects" if self.rejects else "does not reject"
        return (
            f"The paper's 5% rule {verdict} the null: {self.stat:.2f} against {self.critical_value:.2f}. {self.basis}"
        )


def paper_verdict(fit: AdditiveFit, *, lags: int = 4) -> PaperVerdict:
    """The ADF statistic of the fit's residual, judged by the paper's critical value.

    Parameters
    ----------
    fit : AdditiveFit
        From `ace` or `avas`.
    lags : int
        Lagged differences in the ADF regression.

    Returns
    -------
    PaperVerdict

    Examples
    --------
    >>> from longrunlab import core
    >>> core.additive.paper_verdict(core.ace(core.load("SP_PRICE"), core.load("SP_DIVIDEND"))).critical_value
    -3.81
    """
    if fit.exact:
        raise DataError(
            f"The transforms fit {fit.y.name} exactly, so there is no residual to test. "
            "Choose a wider window, or series that are not functions of each other."
        )
    stat, regressors = adf(fit.resid, lags=lags).stat, len(fit.shapes) - 1
    linear = set(fit.shapes) == {"linear"}
    if regressors > (len(LINEAR_CRITICAL_VALUES) if linear else 1):
        kind = "linear" if linear else "transformed"
        return PaperVerdict(stat, None, None, f"The paper gives no critical value for {regressors} {kind} regressors.")
    if linear:
        value, basis = LINEAR_CRITICAL_VALUES[regressors - 1], "The value is that of Table 3 for a linear regression."
    elif fit.window is None:
        value = round(LINEAR_CRITICAL_VALUES[1] - SUPERSMOOTHER_MARGIN, 2)
        basis = f"The value is that of Table 3 for two regressors, widened by {SUPERSMOOTHER_MARGIN}."
    else:
        value, basis = LINEAR_CRITICAL_VALUES[1], "The value is that of Table 3 for two regressors."
        if fit.window + 1 < fit.nobs / 4:
            basis += " The paper advises it only for windows of at least a quarter of the sample."
    if lags != 4:
        basis += " It was simulated with four lags."
    return PaperVerdict(stat, value, stat < value, basis)
