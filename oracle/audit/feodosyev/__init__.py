"""The witnesses and checks of Feodosyev's paper."""
