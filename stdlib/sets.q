# @quaternions carries

## symmdiff(A, B, ...)
## The members of an odd number of the sets.
## > symmdiff({1, 2}, {2, 3})
## {1, 3}
symmdiff := proc(sets::seq(set), $)
    foldl((A, B) -> (A minus B) union (B minus A), {}, sets)
end proc:

## Testzero(e)
## Whether Normalizer turns e into 0.
## > Testzero((x + 1)^2 - x^2 - 2*x - 1)
## true
## @unprotected
Testzero := e -> evalb(Normalizer(e) = 0):
