import Proofs.Sums

/-! The absorption lemma, and the product with a tight factor. -/

theorem exists_within (d : Nat) (F : List Form) (x : Point) : ∃ n : Nat, Within d F x n := by
  induction F with
  | nil => exact ⟨0, by simp [Within]⟩
  | cons f F ih =>
    obtain ⟨n, h⟩ := ih
    exact ⟨n + (f.value d x).natAbs, by simp only [Within] at *; grind⟩

theorem absorption : Absorption := by
  intro d T K F u M valid strict tight hM bound
  have new : AsStrict d (absorb M u T ++ K) (u :: F) := by
    intro x v hv h
    have hT : ∀ r ∈ T, -v ≤ M * r.value d x + u.value d x := fun r hr => by
      simpa using h (combine M r u) (List.mem_append_left _ (List.mem_map.2 ⟨r, hr, rfl⟩))
    have hu : -v ≤ u.value d x := by
      obtain ⟨r, hr, h0⟩ := tight x
      have := hT r hr
      have := Int.mul_nonpos_of_nonneg_of_nonpos hM h0
      omega
    -- A violation of F that is larger than v can be lowered by 1.
    have lower : ∀ n : Nat, Within d F x (v + n) → Within d F x v := by
      intro n
      induction n with
      | zero => simp
      | succ n ih =>
        intro hF
        refine ih (strict x _ (by omega) fun r hr => ?_)
        rcases List.mem_append.1 hr with hr | hr
        · refine Classical.byContradiction fun hlt => ?_
          have := bound x _ (by omega) hF
          have := hT r hr
          have := Int.mul_le_mul_of_nonneg_left (show r.value d x ≤ -(v + n + 1) by omega) hM
          grind
        · have := h r (List.mem_append_right _ hr); omega
    obtain ⟨n, hn⟩ := exists_within d F x
    exact List.forall_mem_cons.2 ⟨hu, lower n fun f hf => by have := hn f hf; omega⟩
  refine ⟨⟨by simp [absorb], fun x => ⟨new x 0 (by omega), fun h => ?_⟩⟩, new⟩
  obtain ⟨hu, hF⟩ := solves_cons.1 h
  obtain ⟨hT, hK⟩ := solves_append.1 (valid x hF)
  refine solves_append.2 ⟨List.forall_mem_map.2 fun r hr => ?_, hK⟩
  have := Int.mul_nonneg hM (hT r hr)
  simp; omega

@[simp] theorem value_left (f : Form) (d e : Nat) (z : Point) :
    (f.left d).value (d + e) z = f.value d z := by
  simp only [Form.value, Form.left]
  rw [sum_cut (m := d) (by omega) (by grind), sum_congr (h := fun j => f.coeff j * z j) (by grind)]

@[simp] theorem value_right (f : Form) (d e : Nat) (z : Point) :
    (f.right d).value (d + e) z = f.value e fun j => z (d + j) := by
  simp only [Form.value, Form.right]
  rw [sum_add, sum_zero (n := d) (by grind),
    sum_congr (h := fun j => f.coeff j * z (d + j)) (by grind)]
  omega

theorem tightProduct : TightProduct := by
  intro d e g R T M m n X Y ⟨hm, hX⟩ ⟨hn, hY⟩ tight hM bound
  refine ⟨by simp [productRows, absorb] at *; omega, fun z => ?_⟩
  have rows : Solves (d + e) (productRows d g R T M) z ↔
      Solves d R z ∧ ∀ r ∈ T, 0 ≤ M * r.value e (fun j => z (d + j)) + g.value d z := by
    rw [productRows, solves_append]; simp [Solves, absorb]
  rw [rows]
  constructor
  · intro ⟨hR, hT⟩
    obtain ⟨r, hr, h0⟩ := tight fun j => z (d + j)
    have := Int.mul_nonpos_of_nonneg_of_nonpos hM h0
    have inX := (hX z).1 (solves_cons.2 ⟨by have := hT r hr; omega, hR⟩)
    refine ⟨inX, (hY _).1 fun r hr => Classical.byContradiction fun hlt => ?_⟩
    have := Int.mul_le_mul_of_nonneg_left
      (show r.value e (fun j => z (d + j)) ≤ -1 by omega) hM
    have := hT r hr
    have := bound z inX
    omega
  · intro ⟨inX, inY⟩
    obtain ⟨hg, hR⟩ := solves_cons.1 ((hX z).2 inX)
    exact ⟨hR, fun r hr => Int.add_nonneg (Int.mul_nonneg hM ((hY _).2 inY r hr)) hg⟩

theorem prism : Prism := by
  intro d g R M m X hX hM bound
  have hv := value_var (j := 0) (d := 1) (by omega)
  have hc := value_coVar (j := 0) (d := 1) (by omega)
  have unit : Relaxes 1 [var 0, coVar 0] 2 fun y => y 0 = 0 ∨ y 0 = 1 :=
    ⟨rfl, fun y => by simp [hv, hc]; omega⟩
  exact tightProduct d 1 g R _ M m 2 X _ hX unit (fun y => by simp [hv, hc]; omega) hM bound
