"""`python -m rcpsp`, the same as the `rcpsp` command."""

from rcpsp.cli import main

if __name__ == "__main__":
    main()
