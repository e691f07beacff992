import Proofs.Sums

/-! The cyclic rows for knapsacks, and the hypersimplex. -/

variable {d : Nat} {a : Nat → Int} {b : Int} {x : Point}

theorem sum_shift (n : Nat) (h : Nat → Int) : sum n (fun i => h (i + 1)) + h 0 = sum n h + h n := by
  induction n <;> grind [sum]

theorem sum_rotate (g : Nat → Int) (k : Nat) : sum d (fun i => g ((k + i) % d)) = sum d g := by
  induction k with
  | zero => exact sum_congr fun i hi => by simp [Nat.mod_eq_of_lt hi]
  | succ k ih =>
    have := sum_shift d fun i => g ((k + i) % d)
    rw [sum_congr (h := fun i => g ((k + (i + 1)) % d)) fun i _ => by
      rw [Nat.add_assoc, Nat.add_comm 1]]
    simp only [Nat.add_zero, Nat.add_mod_right] at this; omega

theorem le_longest {fits : Nat → Bool} {i n : Nat} (hi : i ≤ n) (h : fits i) : i ≤ longest fits n := by
  induction n <;> grind [longest]

theorem exists_least (x : Point) (n : Nat) : ∃ k < n + 1, ∀ j < n + 1, x k ≤ x j := by
  induction n with
  | zero => exact ⟨0, by grind⟩
  | succ n ih =>
    obtain ⟨k, hk, h⟩ := ih
    by_cases e : x k ≤ x (n + 1)
    · exact ⟨k, by omega, Nat.forall_lt_succ_right.2 ⟨h, e⟩⟩
    · exact ⟨n + 1, by omega, Nat.forall_lt_succ_right.2 ⟨by grind, by omega⟩⟩

theorem value_run (hd : 0 < d) (k L : Nat) :
    (run d k (L + 1)).value d x = 2 * (run d k L).value d x + 1 - x ((k + 1 + L) % d) := by
  rw [run, value_combine, value_coVar (Nat.mod_lt _ hd)]; omega

theorem cyclic_valid (hx : Binary d x) : Solves d (cyclicRows d a b) x := by
  refine List.forall_mem_map.2 fun k hk => ?_
  have hk := List.mem_range.1 hk
  have hrun (L : Nat) : 0 ≤ (run d k L).value d x := by
    induction L with
    | zero => simp [run]
    | succ L ih =>
      have := hx _ (Nat.mod_lt (k + 1 + L) (by omega))
      rw [value_run (by omega)]; omega
  have hW (L : Nat) : (0 : Int) < 2 ^ L := Int.pow_pos (by omega)
  rw [cyclicRow, value_combine, value_var hk]
  exact Int.add_nonneg (Int.mul_nonneg (Int.le_sub_one_of_lt (hW _)) (by have := hx k hk; omega))
    (hrun _)

theorem cyclic_row (h : Solves d (cyclicRows d a b) x) {k : Nat} (hk : k < d) :
    ∃ L, (∀ i ≤ d, sum i (fun t => a ((k + 1 + t) % d)) ≤ b → i ≤ L) ∧
      0 ≤ (2 ^ (L + 1) - 1) * x k + (run d k L).value d x := by
  have := h _ (List.mem_map.2 ⟨k, List.mem_range.2 hk, rfl⟩)
  rw [cyclicRow, value_combine, value_var hk] at this
  exact ⟨_, fun i hi h => le_longest hi (by simpa using h), this⟩

/-- The row of a least entry fails if that entry is negative. -/
theorem cyclic_nonneg (h : Solves d (cyclicRows d a b) x) : ∀ j < d, 0 ≤ x j := by
  intro j hj
  obtain ⟨n, rfl⟩ : ∃ n, d = n + 1 := ⟨d - 1, by omega⟩
  obtain ⟨k, hk, least⟩ := exists_least x n
  refine Int.le_trans (Classical.byContradiction fun negative => ?_) (least j hj)
  have fails (L : Nat) : (2 ^ (L + 1) - 1) * x k + (run (n + 1) k L).value (n + 1) x ≤ x k := by
    induction L with
    | zero => simp [run]
    | succ L ih =>
      have := least _ (Nat.mod_lt (k + 1 + L) (by omega))
      rw [value_run (by omega), Int.pow_succ 2 (L + 1)]
      generalize (2 : Int) ^ (L + 1) = P at *
      grind
  obtain ⟨L, _, row⟩ := cyclic_row h hk
  have := fails L
  omega

/-- After a zero and a run of ones, the next entry is at most 1. -/
theorem cyclic_next (ha : ∀ j < d, 0 ≤ a j) (h : Solves d (cyclicRows d a b) x)
    (fit : sum d (fun j => a j * x j) ≤ b) {k i : Nat} (hk : k < d) (hi : i < d) (h0 : x k = 0)
    (ones : ∀ t < i, x ((k + 1 + t) % d) = 1) : x ((k + 1 + i) % d) ≤ 1 := by
  refine Classical.byContradiction fun large => ?_
  have hd : 0 < d := by omega
  have pos := cyclic_nonneg h
  obtain ⟨L, long, row⟩ := cyclic_row h hk
  have hL : i + 1 ≤ L := long _ hi <|
    calc sum (i + 1) (fun t => a ((k + 1 + t) % d))
      _ ≤ sum (i + 1) fun t => a ((k + 1 + t) % d) * x ((k + 1 + t) % d) := sum_le fun t ht => by
          simpa using Int.mul_le_mul_of_nonneg_left (show 1 ≤ x ((k + 1 + t) % d) by grind)
            (ha _ (Nat.mod_lt (k + 1 + t) hd))
      _ ≤ sum d fun t => a ((k + 1 + t) % d) * x ((k + 1 + t) % d) := sum_mono hi fun t _ =>
          Int.mul_nonneg (ha _ (Nat.mod_lt _ hd)) (pos _ (Nat.mod_lt _ hd))
      _ ≤ b := by rw [sum_rotate fun j => a j * x j]; exact fit
  have values (n : Nat) : (run d k n).value d x ≤ if n ≤ i then 0 else -1 := by
    induction n with
    | zero => simp [run]
    | succ n ih =>
      have := pos _ (Nat.mod_lt (k + 1 + n) hd)
      have := ones n
      rw [value_run hd]; grind
  have := values L
  rw [h0] at row; grind

theorem cyclic_binary (ha : ∀ j < d, 0 ≤ a j) (hb : b < sum d a) (h : Solves d (cyclicRows d a b) x)
    (fit : sum d (fun j => a j * x j) ≤ b) : Binary d x := by
  have pos := cyclic_nonneg h
  obtain ⟨z, hz, h0⟩ : ∃ z < d, x z = 0 := Classical.byContradiction fun none => by
    have := sum_le (n := d) (g := a) (h := fun j => a j * x j) fun j hj => by
      simpa using Int.mul_le_mul_of_nonneg_left (show 1 ≤ x j by grind) (ha j hj)
    omega
  have hd : 0 < d := by omega
  -- Going round from that zero, each place is a zero or ends a run of ones after a zero.
  have walk (n : Nat) : n ≤ d → ∃ k < d, ∃ i ≤ n, (k + i) % d = (z + n) % d ∧ x k = 0 ∧
      ∀ t < i, x ((k + 1 + t) % d) = 1 := by
    induction n with
    | zero => exact fun _ => ⟨z, hz, 0, by omega, rfl, h0, by omega⟩
    | succ n ih =>
      intro hn
      obtain ⟨k, hk, i, hi, place, zero, ones⟩ := ih (by omega)
      have next : (k + 1 + i) % d = (z + (n + 1)) % d := by
        rw [Nat.add_right_comm, ← Nat.mod_add_mod, place, Nat.mod_add_mod, Nat.add_assoc]
      have := cyclic_next ha h fit hk (by omega) zero ones
      have := pos _ (Nat.mod_lt (k + 1 + i) hd)
      by_cases e : x ((k + 1 + i) % d) = 0
      · exact ⟨_, Nat.mod_lt (k + 1 + i) hd, 0, by omega, by simp [next], e, by omega⟩
      · exact ⟨k, hk, i + 1, by omega, by rw [← next, Nat.add_assoc, Nat.add_comm 1], zero,
          Nat.forall_lt_succ_right.2 ⟨ones, by omega⟩⟩
  intro j hj
  obtain ⟨n, hn, e⟩ : ∃ n ≤ d, (z + n) % d = j := by
    by_cases c : z ≤ j
    · exact ⟨j - z, by omega, by rw [show z + (j - z) = j by omega, Nat.mod_eq_of_lt hj]⟩
    · exact ⟨j + d - z, by omega, by
        rw [show z + (j + d - z) = j + d by omega, Nat.add_mod_right, Nat.mod_eq_of_lt hj]⟩
  obtain ⟨k, hk, i, _, place, zero, ones⟩ := walk n hn
  rw [← e, ← place]
  cases i with
  | zero => exact .inl (by rwa [Nat.add_zero, Nat.mod_eq_of_lt hk])
  | succ i => exact .inr (by rw [Nat.add_comm i, ← Nat.add_assoc]; exact ones i (by omega))

theorem knapsack : Knapsack := by
  intro d a b ha hb
  refine ⟨by simp [knapsackRows, cyclicRows], fun x => ?_⟩
  have row : 0 ≤ (Form.mk b fun j => -a j).value d x ↔ sum d (fun j => a j * x j) ≤ b := by
    simp only [Form.value]
    rw [sum_linear (g := fun j => a j * x j) (h := fun _ => 0) (-1) (by grind), sum_const]; omega
  simp only [knapsackRows, solves_append, solves_cons, solves_nil, and_true, row]
  exact ⟨fun ⟨h, fit⟩ => ⟨cyclic_binary ha hb h fit, fit⟩, fun ⟨h, fit⟩ => ⟨cyclic_valid h, fit⟩⟩

theorem hypersimplex : Hypersimplex := by
  intro d b hb
  refine ⟨by simp [cyclicRows], fun x hx => ⟨fun h => ?_, cyclic_valid⟩⟩
  exact cyclic_binary (by omega) (by rw [sum_const]; omega) h (by simp [hx])
