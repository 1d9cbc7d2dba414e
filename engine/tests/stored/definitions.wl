Surd[u_, n_] := {u, n}
Area = 6
scaled[Volume_] := Module[{Line = 2}, Area*Line*Volume]
Defer[x_] := x + 1
FileNameJoin[a_, b_] := a - b
