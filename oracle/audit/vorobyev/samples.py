"""Short text for the many parameter sets."""


def sets(*lines: str) -> list[dict[str, str]]:
    """Read each line of the form `a=1 b=2`."""
    return [dict(pair.split("=") for pair in line.split()) for line in lines]


def described(settings: dict[str, str]) -> str:
    return ", ".join(f"{name} = {text}" for name, text in settings.items())
