"""The segments of each kind of digit, and the glyphs that are made of them."""


class Font:
    """A glyph is a mask with a bit for each of `names`. Each display has a font of its own."""

    names: "tuple[str, ...]" = ()  # "dp" is the last
    _letters = b""  # how `_glyphs` spells `names`
    _glyphs = b""

    def __init__(self) -> None:
        self.point = 1 << len(self.names) - 1
        self._defined: dict[str, int] = {}
        self._found: dict[str, int] = {}  # looking a glyph up is slow, and allocates

    def glyph(self, character: str) -> int | None:
        """The glyph of a character or else of its other case; None if there is none."""
        mask = self._found.get(character)
        if mask is None and (mask := self._look_up(character)) is not None:
            self._found[character] = mask
        return mask

    def _look_up(self, character: str) -> int | None:
        glyphs = self._glyphs
        for each in (character, character.upper(), character.lower()):
            if each in self._defined:
                return self._defined[each]
            if len(each) != 1 or ord(each) > 255:
                continue
            at = glyphs.find(bytes((32, ord(each), 61)))  # as in " A="
            if at >= 0:
                mask = 0
                for letter in range(at + 3, glyphs.find(b" ", at + 3)):
                    mask |= 1 << self._letters.find(glyphs[letter : letter + 1])
                return mask
        return None

    def define(self, character: str, mask: int) -> None:
        """Add or replace a glyph."""
        self._defined[one_character("a glyph's name", character)] = mask
        self._found.clear()

    def filler(self, placeholder: str | None) -> int | None:
        """The glyph of a placeholder, if any."""
        if placeholder is None:
            return None
        mask = self.glyph(one_character("placeholder", placeholder))
        if mask is None:
            raise ValueError(f"no glyph for the placeholder {placeholder!r}: try '-'")
        return mask


def one_character(name: str, value: str) -> str:
    """Return `value` if it is a single character."""
    if not isinstance(value, str):
        raise TypeError(f"{name} must be a character: {value!r}")
    if len(value) != 1:
        raise ValueError(f"{name} must be one character: {value!r}")
    return value


class Font7(Font):
    """A small letter that is not listed looks like its capital.

    M, W, X and # $ % & * + ; @ have no shape that can be read.
    """

    names = ("a", "b", "c", "d", "e", "f", "g", "dp")
    _letters = b"abcdefg."
    _glyphs = (
        b" 0=abcdef 1=bc 2=abdeg 3=abcdg 4=bcfg 5=acdfg 6=acdefg 7=abc 8=abcdefg 9=abcdfg"
        b" A=abcefg B=cdefg C=adef D=bcdeg E=adefg F=aefg G=acdef H=bcefg I=ef J=bcde K=acefg L=def"
        b" N=abcef O=abcdef P=abefg Q=abcfg R=eg S=acdfg T=defg U=bcdef V=cde Y=bcdfg Z=abdeg"
        b" a=abcdeg c=deg e=abdefg g=abcdfg h=cefg i=e j=cd n=ceg o=cdeg u=cde"
        b" -=g _=d ==dg ~=a ^=abf '=b `=f \"=bf !=b. ?=abeg /=beg \\=cfg |=ef"
        b" (=adef )=abcd [=adef ]=abcd {=adef }=abcd <=deg >=cdg \xb0=abfg  = "
    )


class Font14(Font):
    """Small letters look like capitals, which read far better."""

    names = ("a", "b", "c", "d", "e", "f", "g1", "g2", "h", "j", "k", "l", "m", "n", "dp")
    _letters = b"abcdef12hjklmn."
    _glyphs = (
        b" 0=abcdefkl 1=bck 2=abde12 3=abcd2 4=bcf12 5=acdf12 6=acdef12 7=akm 8=abcdef12 9=abcdf12"
        b" A=abcef12 B=abcd2jm C=adef D=abcdjm E=adef1 F=aef1 G=acdef2 H=bcef12 I=adjm J=bcde"
        b" K=ef1kn L=def M=bcefhk N=bcefhn O=abcdef P=abef12 Q=abcdefn R=abef12n S=acd2h T=ajm"
        b" U=bcdef V=efkl W=bcefln X=hkln Y=hkm Z=adkl"
        b" !=j. \"=fj #=bcd12jm $=acdf12jm %=cfkl &=ade1hkn '=j (=kn )=hl *=12hjklmn +=12jm -=12"
        b" /=kl ;=jl <=dl ==d12 >=dn ?=ab2m @=abdef2j [=adef \\=hn ]=abcd ^=ln _=d `=h"
        b" {=ad1hl |=jm }=ad2kn ~=fhk \xb0=abf12  = "
    )


class Font16(Font):
    """The split bars allow true small letters, half as wide as capitals. Only x looks like X."""

    names = tuple("a1 a2 b c d1 d2 e f g1 g2 h j k l m n dp".split())
    _letters = b"aAbcdDefgGhjklmn."  # a capital is the right half of a bar
    _glyphs = (
        b" 0=aAbcdDefkl 1=adDjm 2=aAbdDegG 3=aAbcdDG 4=bcfgG 5=aAcdDfgG 6=aAcdDefgG 7=aAkm"
        b" 8=aAbcdDefgG 9=aAbcdDfgG"
        b" A=aAbcefgG B=aAbcdDGjm C=aAdDef D=aAbcdDjm E=aAdDefg F=aAefg G=aAcdDefG H=bcefgG"
        b" I=aAdDjm J=AbcdDe K=efgkn L=dDef M=bcefhk N=bcefhn O=aAbcdDef P=aAbefgG Q=aAbcdDefn"
        b" R=aAbefgGn S=aAcdDGh T=aAjm U=bcdDef V=efkl W=bcefln X=hkln Y=hkm Z=aAdDkl"
        b" a=dDegm b=defgm c=deg d=degjm e=degl f=AgGjm g=adfgjm h=efgm i=dDgm j=djm k=jkmn l=Djm"
        b" m=cegGm n=egm o=degm p=aefgj q=afgjm r=eg s=adfgm t=DgGjm u=dem v=el w=cdDem y=dfgjm"
        b" z=dgl"
        b" !=bD \"=fj #=bcdDgGjm $=aAcdDfgGjm %=acDfgGjklm &=adDeghjn '=j (=kn )=hl *=gGhjklmn"
        b" +=gGjm -=gG /=kl ;=al <=gkn ==dDgG >=Ghl ?=aAbGm @=aAbdDefGj [=ADjm \\=hn ]=adjm ^=ln"
        b" _=dD `=h {=ADgjm |=jm }=adGjm ~=abfGj \xb0=afgj  = "
    )
