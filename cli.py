"""Run creep-oracle from a checkout: `python cli.py --help`."""

from oracle.commands.main import main

if __name__ == "__main__":
    main()
