//! Panel profiles, EDID and DisplayPort link budgets.
