"""The witnesses and checks of Bekirova's paper."""
