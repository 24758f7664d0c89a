//! The function that is left when the periods are divided out.
