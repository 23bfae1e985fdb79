"""Reading of input files: sequence records, substitution matrices and gap profiles."""
