"""The glyphs of a 14-segment digit. Small letters look like capitals, which read far better."""

NAMES = ("a", "b", "c", "d", "e", "f", "g1", "g2", "h", "j", "k", "l", "m", "n", "dp")
LETTERS = b"abcdef12hjklmn."  # how GLYPHS spells NAMES
GLYPHS = (
    b" 0=abcdefkl 1=bck 2=abde12 3=abcd2 4=bcf12 5=acdf12 6=acdef12 7=akm 8=abcdef12 9=abcdf12"
    b" A=abcef12 B=abcd2jm C=adef D=abcdjm E=adef1 F=aef1 G=acdef2 H=bcef12 I=adjm J=bcde"
    b" K=ef1kn L=def M=bcefhk N=bcefhn O=abcdef P=abef12 Q=abcdefn R=abef12n S=acd2h T=ajm"
    b" U=bcdef V=efkl W=bcefln X=hkln Y=hkm Z=adkl"
    b" !=j. \"=fj #=bcd12jm $=acdf12jm %=cfkl &=ade1hkn '=j (=kn )=hl *=12hjklmn +=12jm -=12"
    b" /=kl ;=jl <=dl ==d12 >=dn ?=ab2m @=abdef2j [=adef \\=hn ]=abcd ^=ln _=d `=h"
    b" {=ad1hl |=jm }=ad2kn ~=fhk \xb0=abf12  = "
)
