"""The paper's mixed-integer model, corrected, and solved with OR-Tools MathOpt."""
