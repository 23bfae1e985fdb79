"""The declaration of every option, in one module per group, and the conflicts between them."""
