open ReliabilityDsl

// R − S with normal variables has β = (5 − 2)/√(0.8² + 0.6²) = 3.
let run = Script.Run "let R ~ Normal(5, 0.8)\nlet S ~ Normal(2, 0.6)\nlet first = form(R - S)"
let beta = run.["first"].Beta.Value
printfn "From a script: beta = %f" beta
if abs (beta - 3.0) > 1e-6 then exit 1
