# The descriptive statistics of the old stats package. Its variance divides by n, and variance[1] by n - 1.

## stats:-describe:-mean(data)
## The arithmetic mean.
## @quaternions computes
## > stats:-describe[mean]([1, 2, 6])
## 3
mean := proc(data::list(algebraic), $)
    if data = [] then error "expected some data" end if;
    add(data)/nops(data)
end proc:

## stats:-describe:-median(data)
## The middle value, or the mean of the two in the middle.
## > stats:-describe[median]([7, 1, 2, 4])
## 3
median := proc(data::list(realcons), $)
    local sorted := sort(data, (a, b) -> evalf(a) < evalf(b)), n := nops(data);
    mean(sorted[ceil(n/2) .. min(n, floor(n/2) + 1)])
end proc:

## stats:-describe:-covariance(xs, ys)
## The mean product of the deviations from the means.
## @quaternions computes
## > stats:-describe[covariance]([1, 2, 3], [2, 4, 9])
## 7/3
covariance := proc(xs::list, ys::list, $)
    local a := mean(xs), b := mean(ys);
    if nops(xs) <> nops(ys) then error "the two lists differ in length" end if;
    mean(zip((x, y) -> (x - a)*(y - b), xs, ys))
end proc:

spread := (data, called) -> covariance(data, data)*nops(data)/(nops(data) - `if`(called::indexed, op(called), 0)):

## stats:-describe:-variance(data)
## The mean squared deviation. variance[1] is that of a sample.
## > stats:-describe:-variance([1, 2, 3]), stats:-describe:-variance[1]([1, 2, 3])
## 2/3, 1
variance := proc(data::list, $) spread(data, procname) end proc:

## stats:-describe:-standarddeviation(data)
## The square root of the variance, with the same index.
## > stats:-describe[standarddeviation]([1, 5])
## 2
standarddeviation := proc(data::list, $) sqrt(spread(data, procname)) end proc:

## stats:-describe:-linearcorrelation(xs, ys)
## Pearson's coefficient of correlation.
## > stats:-describe[linearcorrelation]([1, 2, 3], [6, 4, 2])
## -1
linearcorrelation := proc(xs::list, ys::list, $)
    covariance(xs, ys)/sqrt(covariance(xs, xs)*covariance(ys, ys))
end proc:
