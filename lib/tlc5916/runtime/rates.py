"""What to ask of a chip's SPI block, so that its clock keeps under a ceiling."""


def spi_rate(chip: str, baudrate: int) -> int:
    """The rate to ask for."""
    if baudrate < 4000:
        raise ValueError("hardware SPI cannot run below 4000 Hz")
    if not chip.startswith("ESP32"):
        return baudrate
    # Its driver takes the nearest rate, even a higher one: ask for one that it has.
    divider = -(-80_000_000 // baudrate)
    prescaler = -(-divider // 64)
    return 80_000_000 // (-(-divider // prescaler) * prescaler)
