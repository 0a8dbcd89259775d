"""The standard controllers, and a rule for tuning them."""

from course.lti.controllers.compensators import lead_lag
from course.lti.controllers.pid import PID
from course.lti.controllers.tuning import ziegler_nichols

__all__ = ["PID", "lead_lag", "ziegler_nichols"]
