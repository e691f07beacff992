import Statements

/-! Finite sums, and the values of forms. -/

theorem sum_le {n : Nat} {g h : Nat → Int} (H : ∀ i < n, g i ≤ h i) : sum n g ≤ sum n h := by
  induction n <;> grind [sum]

theorem sum_congr {n : Nat} {g h : Nat → Int} (H : ∀ i < n, g i = h i) : sum n g = sum n h := by
  induction n <;> grind [sum]

theorem sum_const (n : Nat) (c : Int) : sum n (fun _ => c) = n * c := by
  induction n <;> grind [sum]

theorem sum_zero {n : Nat} {g : Nat → Int} (H : ∀ i < n, g i = 0) : sum n g = 0 := by
  induction n <;> grind [sum]

theorem sum_nonneg {n : Nat} {g : Nat → Int} (H : ∀ i < n, 0 ≤ g i) : 0 ≤ sum n g := by
  induction n <;> grind [sum]

theorem sum_linear {n : Nat} {f g h : Nat → Int} (c : Int) (H : ∀ i < n, f i = c * g i + h i) :
    sum n f = c * sum n g + sum n h := by
  induction n with
  | zero => simp [sum]
  | succ n ih => have := ih (by grind); have := H n (by omega); grind [sum]

theorem sum_add (m n : Nat) (g : Nat → Int) :
    sum (m + n) g = sum m g + sum n fun i => g (m + i) := by
  induction n with
  | zero => simp [sum]
  | succ n ih => rw [← Nat.add_assoc]; simp only [sum]; omega

theorem sum_cut {m n : Nat} {g : Nat → Int} (h : m ≤ n) (H : ∀ i, m ≤ i → g i = 0) :
    sum n g = sum m g := by
  obtain ⟨k, rfl⟩ := Nat.exists_eq_add_of_le h
  rw [sum_add, sum_zero (n := k) fun i _ => H _ (by omega)]; omega

theorem sum_mono {m n : Nat} {g : Nat → Int} (h : m ≤ n) (H : ∀ i < n, 0 ≤ g i) :
    sum m g ≤ sum n g := by
  obtain ⟨k, rfl⟩ := Nat.exists_eq_add_of_le h
  have := sum_nonneg (n := k) (g := fun i => g (m + i)) fun i _ => H _ (by omega)
  rw [sum_add]; omega

theorem term_le_sum {n j : Nat} {g : Nat → Int} (h : j < n) (H : ∀ i < n, 0 ≤ g i) :
    g j ≤ sum n g := by
  have := sum_mono (m := j + 1) h H
  have := sum_nonneg (n := j) (g := g) (by grind)
  grind [sum]

/-- Two sums that differ in one term. -/
theorem sum_change {n j : Nat} {g h : Nat → Int} (hj : j < n) (H : ∀ i < n, i ≠ j → g i = h i) :
    sum n g = sum n h + g j - h j := by
  induction n with
  | zero => omega
  | succ n ih =>
    by_cases e : j = n
    · have := sum_congr (n := n) (g := g) (h := h) (by grind); grind [sum]
    · have := ih (by omega) (by grind); grind [sum]

@[simp] theorem value_combine (M : Int) (r u : Form) (d : Nat) (x : Point) :
    (combine M r u).value d x = M * r.value d x + u.value d x := by
  simp only [Form.value, combine]
  rw [sum_linear (g := fun j => r.coeff j * x j) (h := fun j => u.coeff j * x j) M (by grind)]
  grind

@[simp] theorem value_zero (d : Nat) (x : Point) : zero.value d x = 0 := by
  simp [Form.value, zero, sum_const]

theorem value_var {j d : Nat} (h : j < d) (x : Point) : (var j).value d x = x j := by
  simp only [Form.value, var]
  rw [sum_change (h := fun _ => 0) h (by grind)]; simp [sum_const]

theorem value_coVar {j d : Nat} (h : j < d) (x : Point) : (coVar j).value d x = 1 - x j := by
  simp only [Form.value, coVar]
  rw [sum_change (h := fun _ => 0) h (by grind)]; simp [sum_const]; omega

/-- A form without later coordinates is its first `j` terms and the term of `x_j`. -/
theorem value_upTo {f : Form} {j d : Nat} (h : j < d) (H : ∀ i, j < i → f.coeff i = 0) (x : Point) :
    f.value d x = f.value j x + f.coeff j * x j := by
  simp only [Form.value]
  rw [sum_cut (m := j + 1) h fun i hi => by simp [H i hi]]; simp only [sum]; omega

@[simp] theorem solves_append {d : Nat} {R S : List Form} {x : Point} :
    Solves d (R ++ S) x ↔ Solves d R x ∧ Solves d S x := by
  simp only [Solves]; grind

@[simp] theorem solves_cons {d : Nat} {r : Form} {R : List Form} {x : Point} :
    Solves d (r :: R) x ↔ 0 ≤ r.value d x ∧ Solves d R x := by
  simp [Solves]

@[simp] theorem solves_nil {d : Nat} {x : Point} : Solves d [] x := by simp [Solves]
