{Area -> Pi*Radius^2, Volume + Surd[x, 3], Work`Area, "a\"b\nα", 1/3, 2.5`30., -1.5*^-20, <|"Mass" -> 2 + I|>}
