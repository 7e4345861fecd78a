"""Says what was meant by a keyword that the constructors do not have."""

_OURS = {
    "clk": "sck sclk clock srclk shcp",
    "sdi": "data mosi din sin ser serial ds si",
    "le": "latch lat cs ss load rclk stcp strobe xlat",
    "oe": "enable en blank output_enable noe",
    "sdo": "miso dout sout so",
    "chips": "num_chips number_of_chips count drivers number_of_shift_registers",
    "rext": "r_ext resistor",
}


def mistake(
    unknown: "list[str]", needed: "list[str]", pins: "dict[str, object]", spi: object
) -> TypeError:
    """The error for `unknown` keywords, `needed` ones that were left out, or an `spi` that is no
    bus. `pins` holds "clk" if the call was to `from_pins`."""
    if "clk" not in pins and (not hasattr(spi, "write") or "clk" in unknown or "sdi" in unknown):
        return TypeError("spi must be an SPI bus; for pins, use from_pins(clk=, sdi=, le=)")
    advice = []
    for word in ["clock"] * ("clk" in needed and pins["clock"] is not None) + unknown:
        bare = word.lower().replace("_pin", "").replace("pin_", "")
        meant = [name for name in _OURS if bare == name or bare in _OURS[name].split()]
        advice.append(f"write {meant[0]}= for {word}=" if meant else f"there is no keyword {word}=")
    return TypeError(", and ".join(advice or [f"{name} must be given" for name in needed]))
