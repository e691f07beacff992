import Statements

/-! Prints the rows of `Statements.lean`. Each line of input is a generator's name and its integers. -/

/-- Form number `i` in a list of integers that holds forms on Z^d, each with its constant first. -/
def formAt (data : List Int) (d i : Nat) : Form :=
  ⟨data.getD (i * (d + 1)) 0, fun j => if j < d then data.getD (i * (d + 1) + 1 + j) 0 else 0⟩

def formsOf (data : List Int) (d : Nat) : List Form :=
  (List.range (data.length / (d + 1))).map (formAt data d)

def generate (name : String) (d : Nat) (data : List Int) : Nat × List Form :=
  let low := fun j => formAt data d (2 * j)
  let high := fun j => formAt data d (2 * j + 1)
  match name, data with
  | "absorb", M :: rest => (d, absorb M (formAt rest d 0) (formsOf rest d).tail)
  | "triangular", _ => (d, triangularRows d low high d)
  | "further", _ => (d, furtherRows d low high (formAt data d (2 * d)))
  | "stable", _ => (d, stableRows d fun i j => data.getD (i * d + j) 0 = 1)
  | "prism", M :: rest => (d + 1, prismRows d (formAt rest d 0) (formsOf rest d).tail M)
  | "product", M :: e :: m :: rest =>
    let first := rest.take (m.toNat * (d + 1))
    let T := formsOf (rest.drop first.length) e.toNat
    (d + e.toNat, productRows d (formAt first d 0) (formsOf first d).tail T M)
  | "knapsack", b :: a => (d, knapsackRows d (a.getD · 0) b)
  | "hypersimplex", [b] => (d, cyclicRows d (fun _ => 1) b)
  | "parity", _ => (d, parityRows d)
  | _, _ => (0, [])

def main : IO Unit := do
  for line in ← (← IO.getStdin).lines do
    if let name :: d :: words := line.splitOn " " then
      let (n, rows) := generate name d.toNat! (words.map String.toInt!)
      IO.println (rows.map fun r => r.const :: (List.range n).map r.coeff)
