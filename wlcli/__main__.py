"""`python -m wlcli` is `wl`."""

from wlcli.cli import main

if __name__ == "__main__":
    main()
