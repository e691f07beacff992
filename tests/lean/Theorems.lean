import Proofs.Cyclic
import Proofs.Parity
import Proofs.Triangular

/-! Every statement holds. The build fails if a proof uses any axiom beyond Lean's usual three. -/

theorem main_theorems :
    Absorption ∧ Triangular ∧ StableSets ∧ Cube ∧ TightProduct ∧ Prism ∧
      Knapsack ∧ Hypersimplex ∧ EvenParity :=
  ⟨absorption, triangular, stableSets, cube, tightProduct, prism, knapsack, hypersimplex, evenParity⟩

/-- info: 'main_theorems' depends on axioms: [propext, Classical.choice, Quot.sound] -/
#guard_msgs in
#print axioms main_theorems
