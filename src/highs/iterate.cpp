// Saves and restores the simplex iterate of HiGHS, which its C interface cannot. basis.rs declares these functions.

#include "Highs.h"

namespace {

// HiGHS shows its steepest-edge weights, but has no call that sets them. An explicit instantiation may name a
// private member, which is the one way to reach it that the language allows.
HEkk& simplex_of(Highs& highs);

template <HEkk Highs::*member>
struct SimplexAccess {
  friend HEkk& simplex_of(Highs& highs) { return highs.*member; }
};

template struct SimplexAccess<&Highs::ekk_instance_>;

}  // namespace

extern "C" {

bool gtsp_save_iterate(Highs* highs) { return highs->putIterate() != HighsStatus::kError; }

// HiGHS does not check that the iterate still fits the matrix.
void gtsp_restore_iterate(Highs* highs) { highs->getIterate(); }

// One for each row of the basis, in the order of Highs_getBasicVariables. Null if HiGHS holds none.
const double* gtsp_edge_weights(const Highs* highs) {
  return highs->hasInvert() ? highs->getDualEdgeWeights() : nullptr;
}

// The basis must be factorised, as Highs_getBasicVariables leaves it.
void gtsp_set_edge_weights(Highs* highs, const double* weights) {
  HEkk& simplex = simplex_of(*highs);
  simplex.dual_edge_weight_.assign(weights, weights + highs->getNumRow());
  simplex.scattered_dual_edge_weight_.resize(highs->getNumCol() + highs->getNumRow());
  simplex.status_.has_dual_steepest_edge_weights = true;
}
}
