"""The glyphs of a 7-segment digit. A small letter that is not listed looks like its capital.

M, W, X and # $ % & * + ; @ have no shape that can be read.
"""

NAMES = ("a", "b", "c", "d", "e", "f", "g", "dp")
LETTERS = b"abcdefg."  # how GLYPHS spells NAMES
GLYPHS = (
    b" 0=abcdef 1=bc 2=abdeg 3=abcdg 4=bcfg 5=acdfg 6=acdefg 7=abc 8=abcdefg 9=abcdfg"
    b" A=abcefg B=cdefg C=adef D=bcdeg E=adefg F=aefg G=acdef H=bcefg I=ef J=bcde K=acefg L=def"
    b" N=abcef O=abcdef P=abefg Q=abcfg R=eg S=acdfg T=defg U=bcdef V=cde Y=bcdfg Z=abdeg"
    b" a=abcdeg c=deg e=abdefg g=abcdfg h=cefg i=e j=cd n=ceg o=cdeg u=cde"
    b" -=g _=d ==dg ~=a ^=abf '=b `=f \"=bf !=b. ?=abeg /=beg \\=cfg |=ef"
    b" (=adef )=abcd [=adef ]=abcd {=adef }=abcd <=deg >=cdg \xb0=abfg  = "
)
