"""What can be proved: Pyomo formulations, relaxations and the gateway to HiGHS."""
