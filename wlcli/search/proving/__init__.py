"""The search tree that proves two graphs not isomorphic, in the rules of docs/proofs.md."""
