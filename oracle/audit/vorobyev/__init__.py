"""The witnesses and checks of Vorobyev's paper."""
