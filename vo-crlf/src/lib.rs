//! One bounded engine for VO, JSONLogic, jq, PEG and lambda documents.
