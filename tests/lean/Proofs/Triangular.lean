import Proofs.Absorption

/-! Triangular systems, with the stable sets of a graph and the cube. -/

variable {d : Nat} {low high : Nat → Form}

/-- The form with its constant multiplied by `v`. -/
def Form.scaled (f : Form) (v : Int) : Form := ⟨v * f.const, f.coeff⟩

theorem scaled_le {n : Nat} {f : Form} {box : Nat → Int × Int} {y : Point} {v : Int}
    (H : ∀ i < n, (0 < f.coeff i → y i ≤ v * (box i).2) ∧ (f.coeff i < 0 → v * (box i).1 ≤ y i)) :
    (f.scaled v).value n y ≤ v * greatest n f box := by
  induction n with
  | zero => simp [Form.value, Form.scaled, greatest, sum]
  | succ n ih =>
    have := ih fun i hi => H i (by omega)
    have ⟨h1, h2⟩ := H n (by omega)
    simp only [Form.value, Form.scaled, greatest, sum] at *
    rcases Int.lt_trichotomy (f.coeff n) 0 with h | h | h
    · have := Int.mul_le_mul_of_nonpos_left (Int.le_of_lt h) (h2 h)
      rw [if_neg (by omega)]; grind
    · rw [h]; grind
    · have := Int.mul_le_mul_of_nonneg_left (h1 h) (Int.le_of_lt h)
      rw [if_pos h]; grind

theorem floor_bound {a v t G : Int} (ha : 0 < a) (hv : 0 ≤ v) (h : -v ≤ v * G + a * t) :
    v * ((-1 - G) / a) ≤ t := by
  have := Int.mul_le_mul_of_nonneg_left (Int.ediv_mul_le (-1 - G) (Int.ne_of_gt ha)) hv
  exact Int.le_of_mul_le_mul_left (a := a) (by grind) ha

/-- A form of pair `j` bounds `y_j`, if both forms of each earlier pair are at least `-v`. -/
theorem in_range (H : IsTriangular d low high) {y : Point} {v : Int} (hv : 0 ≤ v) (j : Nat) :
    j < d → (∀ i < j, -v ≤ ((low i).scaled v).value d y ∧ -v ≤ ((high i).scaled v).value d y) →
    (-v ≤ ((low j).scaled v).value d y → v * (range low high j).1 ≤ y j) ∧
    (-v ≤ ((high j).scaled v).value d y → y j ≤ v * (range low high j).2) := by
  induction j using Nat.strongRecOn with
  | ind j ih =>
    intro hj earlier
    have most (f : Form) := scaled_le (n := j) (f := f) (y := y) (v := v)
      (box := fun i => if _ : i < j then range low high i else (0, 0)) fun i hi => by
        have := ih i hi (by omega) fun k hk => earlier k (by omega)
        have := earlier i hi
        simp only [dif_pos hi]; grind
    have signs := H.signs j hj
    rw [value_upTo (f := (low j).scaled v) hj fun i hi => (H.later j hj i hi).1,
      value_upTo (f := (high j).scaled v) hj fun i hi => (H.later j hj i hi).2, range]
    have coeff (f : Form) : (f.scaled v).coeff = f.coeff := rfl
    simp only [coeff]
    constructor <;> intro h
    · exact floor_bound signs.1 hv (by have := most (low j); omega)
    · have := floor_bound (a := -(high j).coeff j) (t := -y j) (v := v)
        (G := greatest j (high j) fun i => if _ : i < j then range low high i else (0, 0))
        (by omega) hv (by have := most (high j); rw [Int.neg_mul_neg]; omega)
      rw [Int.mul_neg]; omega

/-- The point `x + (v - 1) p` is `v` times the point `p + (x - p) / v` of the written proof. -/
theorem value_scaled (f : Form) (x p : Point) (v : Int) :
    (f.scaled v).value d (fun j => x j + (v - 1) * p j) = f.value d x + (v - 1) * f.value d p := by
  simp only [Form.value, Form.scaled]
  rw [sum_linear (g := fun j => f.coeff j * p j) (h := fun j => f.coeff j * x j) (v - 1) (by grind)]
  grind

/-- The hypothesis of the absorption lemma, for a form `u` that rises only in the first `n` pairs. -/
theorem factor_bound (H : IsTriangular d low high) {p x : Point} (hp : Pairs d low high d p)
    {u : Form} (hu : 0 ≤ u.value d p) {n : Nat} {v : Int} (hv : 1 ≤ v)
    (hx : ∀ i < n, -v ≤ (low i).value d x ∧ -v ≤ (high i).value d x)
    (rest : ∀ i < d, n ≤ i → u.coeff i = 0 ∨ (i = n ∧ u.coeff i < 0 ∧ -v ≤ (low n).value d x)) :
    u.value d x ≤ (factor d low high u - 1) * v := by
  have up (f : Form) (h : 0 ≤ f.value d p) :
      f.value d x ≤ (f.scaled v).value d fun j => x j + (v - 1) * p j := by
    have := Int.mul_nonneg (show 0 ≤ v - 1 by omega) h
    rw [value_scaled]; omega
  have pairs (i : Nat) (hi : i < d) (hn : i < n) :=
    And.intro (Int.le_trans (hx i hn).1 (up _ (hp i hi).1))
      (Int.le_trans (hx i hn).2 (up _ (hp i hi).2))
  have := scaled_le (n := d) (f := u) (box := range low high) (v := v)
    (y := fun j => x j + (v - 1) * p j) fun i hi => by
      by_cases hn : i < n
      · have := in_range H (by omega) i hi fun k hk => pairs k (by omega) (by omega)
        exact ⟨fun _ => this.2 (pairs i hi hn).2, fun _ => this.1 (pairs i hi hn).1⟩
      · rcases rest i hi (by omega) with h | ⟨rfl, h, hl⟩
        · constructor <;> omega
        · have := in_range H (by omega) i hi fun k hk => pairs k (by omega) hk
          exact ⟨by omega, fun _ => this.1 (Int.le_trans hl (up _ (hp i hi).1))⟩
  have := up u hu
  simp only [factor]; grind

def stated (low high : Nat → Form) : Nat → List Form
  | 0 => []
  | j + 1 => high j :: low j :: stated low high j

theorem within_stated (n : Nat) (x : Point) (v : Int) : Within d (stated low high n) x v ↔
    ∀ i < n, -v ≤ (low i).value d x ∧ -v ≤ (high i).value d x := by
  induction n with
  | zero => simp [Within, stated]
  | succ n ih =>
    simp only [Within, stated, List.forall_mem_cons] at *
    rw [ih, Nat.forall_lt_succ_right]; grind

theorem solves_stated (n : Nat) (x : Point) : Solves d (stated low high n) x ↔ Pairs d low high n x :=
  within_stated n x 0

theorem steps (H : IsTriangular d low high) {p : Point} (hp : Pairs d low high d p) (n : Nat) :
    n ≤ d → Relaxes d (triangularRows d low high n) (n + 1) (Solves d (stated low high n)) ∧
      AsStrict d (triangularRows d low high n) (stated low high n) ∧
      Tight d (triangularRows d low high n) := by
  induction n with
  | zero => simp [Relaxes, triangularRows, stated, AsStrict, Within, Tight]
  | succ n ih =>
    intro hn
    obtain ⟨⟨length, same⟩, strict, tight⟩ := ih (by omega)
    have bound (x : Point) (v : Int) (hv : 1 ≤ v) (h : Within d (low n :: stated low high n) x v) :=
      factor_bound (n := n) (x := x) H hp (hp n hn).2 hv
        ((within_stated n x v).1 (List.forall_mem_cons.1 h).2) fun i _ hi => by
          have := H.later n hn i
          have := H.signs n hn
          have := h (low n) (by simp)
          grind
    have hM : 0 ≤ factor d low high (high n) := by
      have := bound p 1 (by omega) (List.forall_mem_cons.2 ⟨by have := hp n hn; omega,
        (within_stated n p 1).2 fun i hi => by have := hp i (by omega); omega⟩)
      have := hp n hn
      omega
    obtain ⟨⟨length', same'⟩, strict'⟩ := absorption d (triangularRows d low high n) [low n]
      (low n :: stated low high n) (high n) _ (by simp [same]; grind)
      (fun x v hv h => List.forall_mem_cons.2
        ⟨h _ (by simp), strict x v hv fun r hr => h r (by simp [hr])⟩) tight hM bound
    refine ⟨⟨by rw [triangularRows, length']; simp [length], same'⟩, strict', fun x => ?_⟩
    refine Classical.byContradiction fun none => ?_
    have positive : ∀ r ∈ triangularRows d low high (n + 1), 0 < r.value d x := by grind
    have inside := (solves_stated (n + 1) x).1 ((same' x).1 fun r hr => Int.le_of_lt (positive r hr))
    obtain ⟨r, hr, h0⟩ := tight x
    have h1 := positive (low n) (by simp [triangularRows])
    have h2 := positive _ (List.mem_append_left _ (List.mem_map.2 ⟨r, hr, rfl⟩))
    have := Int.mul_nonpos_of_nonneg_of_nonpos hM h0
    have := H.vanishes n hn x inside
    rw [value_combine] at h2; omega

theorem triangular : Triangular := by
  intro d low high p H hp
  obtain ⟨⟨length, same⟩, strict, tight⟩ := steps H hp d (Nat.le_refl d)
  refine ⟨⟨length, fun x => (same x).trans (solves_stated d x)⟩, tight, fun u hu => ?_⟩
  have bound (x : Point) (v : Int) (hv : 1 ≤ v) (h : Within d (stated low high d) x v) :=
    factor_bound (n := d) H hp hu hv ((within_stated d x v).1 h) (by omega)
  have := bound p 1 (by omega) ((within_stated d p 1).2 fun i hi => by have := hp i hi; omega)
  obtain ⟨⟨length', same'⟩, _⟩ := absorption d (triangularRows d low high d) []
    (stated low high d) u (factor d low high u) (by simp [same]) (by simpa using strict) tight
    (by omega) bound
  simp only [List.append_nil, solves_cons, solves_stated] at length' same'
  exact ⟨length'.trans length, fun x => (same' x).trans And.comm⟩

/-- Over a 0/1 point, the pair of vertex `j` allows 0, and allows 1 if no earlier neighbour is 1. -/
theorem stable_pair {j : Nat} (edge : Nat → Nat → Bool) (hj : j < d) {x : Point} (hx : Binary j x) :
    (0 ≤ x j ∧ 0 ≤ (stableHigh edge j).value d x ↔
      x j = 0 ∨ x j = 1 ∧ ∀ i < j, edge i j → x i = 0) ∧
    (x j = 1 → (stableHigh edge j).value d x ≤ 0) := by
  let g := fun i => if edge i j then x i else 0
  have g0 : ∀ i < j, 0 ≤ g i := fun i hi => by have := hx i hi; grind
  have s0 := sum_nonneg g0
  have s1 : sum j g ≤ sum j fun i => if edge i j then 1 else 0 :=
    sum_le fun i hi => by have := hx i hi; grind
  have s2 : sum j g = 0 ↔ ∀ i < j, edge i j → x i = 0 :=
    ⟨fun h i hi e => by have := term_le_sum hi g0; have := hx i hi; grind,
      fun h => sum_zero (by grind)⟩
  generalize hD : max 1 (sum j fun i => if edge i j then (1 : Int) else 0) = D
  have value : (stableHigh edge j).value d x = D - sum j g - D * x j := by
    rw [value_upTo hj (by simp only [stableHigh]; grind)]
    simp only [Form.value, stableHigh, hD]
    rw [sum_linear (g := g) (h := fun _ => 0) (-1) (by grind), sum_const]; grind
  have two : 2 ≤ x j → D * 2 ≤ D * x j := fun h => Int.mul_le_mul_of_nonneg_left h (by omega)
  have nought : x j = 0 → D * x j = 0 := by grind
  have one : x j = 1 → D * x j = D := by grind
  rw [value, ← s2]; omega

theorem stable_pairs (edge : Nat → Nat → Bool) (x : Point) (n : Nat) : n ≤ d →
    (Pairs d var (stableHigh edge) n x ↔
      Binary n x ∧ ∀ j < n, ∀ i < j, edge i j → x i = 0 ∨ x j = 0) := by
  induction n with
  | zero => simp [Pairs, Binary]
  | succ n ih =>
    intro hn
    have ih := ih (by omega)
    have pair := fun hx => (stable_pair (x := x) edge hn hx).1
    simp only [Pairs, Binary] at *
    rw [Nat.forall_lt_succ_right, Nat.forall_lt_succ_right, Nat.forall_lt_succ_right, ih,
      value_var hn]
    constructor
    · intro ⟨⟨hx, he⟩, h⟩
      have := (pair hx).1 h
      exact ⟨⟨hx, by grind⟩, he, by grind⟩
    · intro ⟨⟨hx, h⟩, he, hn⟩
      exact ⟨⟨hx, he⟩, (pair hx).2 (by grind)⟩

theorem stableSets : StableSets := by
  intro d edge
  have H : IsTriangular d var (stableHigh edge) := by
    refine ⟨fun j _ => by simp [var, stableHigh]; omega,
      fun j _ i hi => by simp only [var, stableHigh]; grind, fun j hj x h => ?_⟩
    have hx := ((stable_pairs edge x (j + 1) hj).1 h).1
    have := (stable_pair (x := x) edge hj fun i hi => hx i (by omega)).2
    have := h j (by omega)
    have := hx j (by omega)
    rw [value_var hj]; omega
  have all := fun x => stable_pairs (d := d) edge x d (Nat.le_refl d)
  obtain ⟨⟨length, same⟩, _⟩ := triangular d _ _ (fun _ => 0) H ((all _).2 (by simp [Binary]))
  exact ⟨length, fun x => (same x).trans (all x)⟩

theorem cube : Cube := fun d => by simpa using stableSets d fun _ _ => false
