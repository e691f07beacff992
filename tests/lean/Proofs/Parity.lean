import Proofs.Sums

/-! The rows for even parity. -/

theorem corners_length (d : Nat) :
    (corners (d + 1) 0).length = 2 ^ d ∧ (corners (d + 1) 1).length = 2 ^ d := by
  induction d with
  | zero => simp [corners]
  | succ d ih => rw [corners, corners.eq_2 1]; simp [ih, Nat.pow_succ]; omega

theorem sum_set (d : Nat) (s : Point) (c : Int) :
    sum (d + 1) (fun j => if j = d then c else s j) = sum d s + c := by
  rw [sum, sum_congr (h := s) (by grind)]; simp

theorem corners_sound (d : Nat) : ∀ p s, s ∈ corners d p → Binary d s ∧ sum d s % 2 = p := by
  induction d with
  | zero => simp only [corners, Binary, sum]; grind
  | succ d ih =>
    intro p s h
    simp only [corners, List.mem_append, List.mem_map] at h
    rcases h with ⟨t, ht, rfl⟩ | ⟨t, ht, rfl⟩ <;> obtain ⟨binary, parity⟩ := ih _ t ht <;>
      exact ⟨fun j hj => by have := binary j; grind, by rw [sum_set]; omega⟩

theorem corners_complete (t : Point) (d : Nat) :
    Binary d t → ∃ s ∈ corners d (sum d t % 2), ∀ j < d, s j = t j := by
  induction d with
  | zero => simp [corners, sum]
  | succ d ih =>
    intro h
    obtain ⟨s, hs, same⟩ := ih fun j hj => h j (by omega)
    refine ⟨fun j => if j = d then t d else s j, ?_, by grind⟩
    simp only [corners, sum, List.mem_append, List.mem_map]
    rcases h d (by omega) with e | e <;> rw [e]
    · exact .inl ⟨s, by simpa using hs, rfl⟩
    · exact .inr ⟨s, by rwa [show 1 - (sum d t + 1) % 2 = sum d t % 2 by omega], rfl⟩

/-- On the cube, this is the distance of `x_j` from `s_j`. -/
def gap (s x : Point) (j : Nat) : Int := s j + (1 - 2 * s j) * x j

theorem solves_parity (d : Nat) (x : Point) :
    Solves d (parityRows d) x ↔ ∀ s, Binary d s → sum d s % 2 = 1 → 1 ≤ sum d (gap s x) := by
  have value (s : Point) : (Form.mk (sum d s - 1) fun j => 1 - 2 * s j).value d x =
      sum d (gap s x) - 1 := by
    rw [sum_linear (f := gap s x) (g := s) (h := fun j => (1 - 2 * s j) * x j) 1 (by simp [gap])]
    simp only [Form.value]; omega
  simp only [Solves, parityRows, List.forall_mem_map, value]
  constructor
  · intro h t binary odd
    obtain ⟨s, hs, same⟩ := corners_complete t d binary
    have := h s (odd ▸ hs)
    rw [sum_congr (h := gap s x) fun j hj => by simp [gap, same j hj]]; omega
  · intro h s hs
    have := h s (corners_sound d 1 s hs).1 (corners_sound d 1 s hs).2
    omega

theorem gap_parity {s x : Point} (d : Nat) : Binary d s → Binary d x →
    0 ≤ sum d (gap s x) ∧ sum d (gap s x) % 2 = (sum d s + sum d x) % 2 := by
  induction d with
  | zero => simp [sum]
  | succ d ih =>
    intro hs hx
    have := ih (fun j hj => hs j (by omega)) (fun j hj => hx j (by omega))
    have := hx d (by omega)
    rcases hs d (by omega) with e | e <;> simp only [sum] <;> rw [gap, e] <;> omega

theorem evenParity : EvenParity := by
  intro d hd
  refine ⟨?_, fun x => (solves_parity d x).trans ⟨fun h => ?_, fun ⟨hx, even⟩ s hs odd => ?_⟩⟩
  · obtain ⟨n, rfl⟩ : ∃ n, d = n + 1 := ⟨d - 1, by omega⟩
    simp [parityRows, corners_length]
  · -- `t` is the nearest corner, and `e j` is how far `x_j` lies outside the unit interval.
    let t : Point := fun j => if 1 ≤ x j then 1 else 0
    let e : Point := fun j => if 1 ≤ x j then x j - 1 else -x j
    have binary : Binary d t := fun j _ => by grind
    have e0 : ∀ j < d, 0 ≤ e j := by grind
    have total : sum d (gap t x) = -sum d e := by
      rw [sum_linear (g := e) (h := fun _ => 0) (-1) (by grind [gap]), sum_const]; omega
    have E0 := sum_nonneg e0
    have even : sum d t % 2 = 0 := by have := h t binary; omega
    have flipped (j : Nat) (hj : j < d) : sum d e ≤ 2 * e j := by
      let s : Point := fun i => if i = j then 1 - t j else t i
      have := h s (fun i _ => by grind) (by rw [sum_change (h := t) hj (by grind)]; grind)
      rw [sum_change (h := gap t x) hj (by grind [gap])] at this
      grind [gap]
    have three := sum_mono hd e0
    have := flipped 0 (by omega); have := flipped 1 (by omega); have := flipped 2 (by omega)
    have none : sum d e = 0 := by simp only [sum] at three; omega
    have same : ∀ j < d, x j = t j := fun j hj => by have := term_le_sum hj e0; grind
    exact ⟨fun j hj => same j hj ▸ binary j hj, by rw [sum_congr same]; exact even⟩
  · have := gap_parity d hs hx
    omega
