//! Compile and evaluate VO: exact, bounded, explainable rules over JSON.
