//! The machines of Danvy's implementation strategies, which run programs in CPS.
