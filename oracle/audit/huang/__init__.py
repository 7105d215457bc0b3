"""The witnesses and checks of Huang's paper."""
