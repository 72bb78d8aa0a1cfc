//! Oracles and generators that the integration tests share.
