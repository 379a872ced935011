//! The paper's relaxations and compact models.
