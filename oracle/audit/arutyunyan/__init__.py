"""The witnesses and checks of Arutyunyan's paper."""
