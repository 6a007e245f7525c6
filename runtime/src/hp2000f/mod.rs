//! HP Timeshared BASIC/2000, Level F.
