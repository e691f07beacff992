/-!
The definitions and the statements of relco's theorems, without their proofs. `Theorems.lean` proves
each statement, and `Rows.lean` runs the same definitions for a comparison with relco's Python.

Coordinates count from 0. A point is a sequence of integers, of which only the first `d` matter.
-/

abbrev Point := Nat → Int

/-- `g 0 + ... + g (n - 1)`. -/
def sum : Nat → (Nat → Int) → Int
  | 0, _ => 0
  | n + 1, g => sum n g + g n

/-- An affine form with integer coefficients. As a row it says that the form is at least 0. -/
structure Form where
  const : Int
  coeff : Nat → Int

def Form.value (f : Form) (d : Nat) (x : Point) : Int := f.const + sum d fun j => f.coeff j * x j

/-- The form `M r + u`. -/
def combine (M : Int) (r u : Form) : Form :=
  ⟨M * r.const + u.const, fun j => M * r.coeff j + u.coeff j⟩

def zero : Form := ⟨0, fun _ => 0⟩
/-- The forms `x_j` and `1 - x_j`. -/
def var (j : Nat) : Form := ⟨0, fun i => if i = j then 1 else 0⟩
def coVar (j : Nat) : Form := ⟨1, fun i => if i = j then -1 else 0⟩

def Solves (d : Nat) (R : List Form) (x : Point) : Prop := ∀ r ∈ R, 0 ≤ r.value d x

/-- `R` has `n` rows, and a lattice point of Z^d satisfies them exactly if it is in `X`. -/
def Relaxes (d : Nat) (R : List Form) (n : Nat) (X : Point → Prop) : Prop :=
  R.length = n ∧ ∀ x, Solves d R x ↔ X x

def Binary (d : Nat) (x : Point) : Prop := ∀ j < d, x j = 0 ∨ x j = 1

/-! ## Absorption -/

def Tight (d : Nat) (T : List Form) : Prop := ∀ x, ∃ r ∈ T, r.value d x ≤ 0

/-- No form is violated by more than `v`. -/
def Within (d : Nat) (F : List Form) (x : Point) (v : Int) : Prop := ∀ f ∈ F, -v ≤ f.value d x

def AsStrict (d : Nat) (R F : List Form) : Prop := ∀ x v, 0 ≤ v → Within d R x v → Within d F x v

def absorb (M : Int) (u : Form) (T : List Form) : List Form := T.map fun r => combine M r u

/-- The last hypothesis stands for "u ≤ M - 1 at the real points where all of F is at least -1". -/
def Absorption : Prop :=
  ∀ (d : Nat) (T K F : List Form) (u : Form) (M : Int),
    (∀ x, Solves d F x → Solves d (T ++ K) x) → AsStrict d (T ++ K) F → Tight d T → 0 ≤ M →
    (∀ x v, 1 ≤ v → Within d F x v → u.value d x ≤ (M - 1) * v) →
    Relaxes d (absorb M u T ++ K) (T ++ K).length (Solves d (u :: F)) ∧
      AsStrict d (absorb M u T ++ K) (u :: F)

/-! ## Triangular systems -/

/-- The greatest value on a box of the constant and the first `n` terms of `f`. -/
def greatest (n : Nat) (f : Form) (box : Nat → Int × Int) : Int :=
  f.const + sum n fun i => f.coeff i * if 0 < f.coeff i then (box i).2 else (box i).1

/-- By interval arithmetic, a range for `x_j` where all forms are at least -1. -/
def range (low high : Nat → Form) (j : Nat) : Int × Int :=
  let box := fun i => if _ : i < j then range low high i else (0, 0)
  ((-1 - greatest j (low j) box) / (low j).coeff j,
    -((-1 - greatest j (high j) box) / -(high j).coeff j))

def factor (d : Nat) (low high : Nat → Form) (u : Form) : Int := 1 + greatest d u (range low high)

/-- The rows for the first so many pairs. -/
def triangularRows (d : Nat) (low high : Nat → Form) : Nat → List Form
  | 0 => [zero]
  | j + 1 => absorb (factor d low high (high j)) (high j) (triangularRows d low high j) ++ [low j]

def furtherRows (d : Nat) (low high : Nat → Form) (u : Form) : List Form :=
  absorb (factor d low high u) u (triangularRows d low high d)

/-- `x` satisfies the first `n` pairs. -/
def Pairs (d : Nat) (low high : Nat → Form) (n : Nat) (x : Point) : Prop :=
  ∀ j < n, 0 ≤ (low j).value d x ∧ 0 ≤ (high j).value d x

structure IsTriangular (d : Nat) (low high : Nat → Form) : Prop where
  signs : ∀ j < d, 0 < (low j).coeff j ∧ (high j).coeff j < 0
  later : ∀ j < d, ∀ i, j < i → (low j).coeff i = 0 ∧ (high j).coeff i = 0
  vanishes : ∀ j < d, ∀ x, Pairs d low high (j + 1) x →
    (low j).value d x = 0 ∨ (high j).value d x = 0

def Triangular : Prop :=
  ∀ d low high p, IsTriangular d low high → Pairs d low high d p →
    Relaxes d (triangularRows d low high d) (d + 1) (Pairs d low high d) ∧
    Tight d (triangularRows d low high d) ∧
    ∀ u : Form, 0 ≤ u.value d p →
      Relaxes d (furtherRows d low high u) (d + 1) fun x => Pairs d low high d x ∧ 0 ≤ u.value d x

/-- `D (1 - x_j)` minus the earlier neighbours of `j`, where `D` is their number or 1. -/
def stableHigh (edge : Nat → Nat → Bool) (j : Nat) : Form :=
  let D := max 1 (sum j fun i => if edge i j then 1 else 0)
  ⟨D, fun i => if i = j then -D else if i < j ∧ edge i j then -1 else 0⟩

def stableRows (d : Nat) (edge : Nat → Nat → Bool) : List Form :=
  triangularRows d var (stableHigh edge) d

def StableSets : Prop :=
  ∀ d edge, Relaxes d (stableRows d edge) (d + 1) fun x =>
    Binary d x ∧ ∀ j < d, ∀ i < j, edge i j → x i = 0 ∨ x j = 0

def Cube : Prop := ∀ d, Relaxes d (stableRows d fun _ _ => false) (d + 1) (Binary d)

/-! ## Products -/

/-- A form on the first `d` coordinates of a product, and one on the others. -/
def Form.left (f : Form) (d : Nat) : Form := ⟨f.const, fun j => if j < d then f.coeff j else 0⟩
def Form.right (f : Form) (d : Nat) : Form := ⟨f.const, fun j => if j < d then 0 else f.coeff (j - d)⟩

/-- The first factor has the rows `g :: R`, and the second has `T`. -/
def productRows (d : Nat) (g : Form) (R T : List Form) (M : Int) : List Form :=
  R.map (·.left d) ++ absorb M (g.left d) (T.map (·.right d))

def TightProduct : Prop :=
  ∀ d e g R T M m n X Y, Relaxes d (g :: R) m X → Relaxes e T n Y → Tight e T →
    0 ≤ M → (∀ x, X x → g.value d x < M) →
    Relaxes (d + e) (productRows d g R T M) (m + n - 1) fun z => X z ∧ Y fun j => z (d + j)

def prismRows (d : Nat) (g : Form) (R : List Form) (M : Int) : List Form :=
  productRows d g R [var 0, coVar 0] M

def Prism : Prop :=
  ∀ d g R M m X, Relaxes d (g :: R) m X → 0 ≤ M → (∀ x, X x → g.value d x < M) →
    Relaxes (d + 1) (prismRows d g R M) (m + 1) fun z => X z ∧ (z d = 0 ∨ z d = 1)

/-! ## Cyclic rows -/

/-- The greatest `L ≤ n` that fits, or 0. -/
def longest (fits : Nat → Bool) : Nat → Nat
  | 0 => 0
  | n + 1 => if fits (n + 1) then n + 1 else longest fits n

/-- The sum of `2^(L - i) (1 - x_(k + i))` for `i = 1, ..., L`, with indices modulo `d`. -/
def run (d k : Nat) : Nat → Form
  | 0 => zero
  | L + 1 => combine 2 (run d k L) (coVar ((k + 1 + L) % d))

def cyclicRow (d : Nat) (a : Nat → Int) (b : Int) (k : Nat) : Form :=
  let L := longest (fun L => sum L (fun i => a ((k + 1 + i) % d)) ≤ b) d
  combine (2 ^ (L + 1) - 1) (var k) (run d k L)

def cyclicRows (d : Nat) (a : Nat → Int) (b : Int) : List Form := (List.range d).map (cyclicRow d a b)

def knapsackRows (d : Nat) (a : Nat → Int) (b : Int) : List Form :=
  cyclicRows d a b ++ [⟨b, fun j => -a j⟩]

def Knapsack : Prop :=
  ∀ d a b, (∀ j < d, 0 ≤ a j) → b < sum d a →
    Relaxes d (knapsackRows d a b) (d + 1) fun x => Binary d x ∧ sum d (fun j => a j * x j) ≤ b

/-- `d` rows, within the hyperplane in which the sum is `b`. -/
def Hypersimplex : Prop :=
  ∀ (d : Nat) (b : Int), b < d → (cyclicRows d (fun _ => 1) b).length = d ∧
    ∀ x, sum d x = b → (Solves d (cyclicRows d (fun _ => 1) b) x ↔ Binary d x)

/-! ## Even parity -/

/-- The points of {0,1}^d whose number of ones has the parity `p`, which is 0 or 1. -/
def corners : Nat → Int → List Point
  | 0, p => if p = 0 then [fun _ => 0] else []
  | d + 1, p => (corners d p).map (fun s j => if j = d then 0 else s j) ++
      (corners d (1 - p)).map (fun s j => if j = d then 1 else s j)

/-- For each odd corner, the row which on the cube says that the distance from it is at least 1. -/
def parityRows (d : Nat) : List Form := (corners d 1).map fun s => ⟨sum d s - 1, fun j => 1 - 2 * s j⟩

def EvenParity : Prop :=
  ∀ d, 3 ≤ d → Relaxes d (parityRows d) (2 ^ (d - 1)) fun x => Binary d x ∧ sum d x % 2 = 0
