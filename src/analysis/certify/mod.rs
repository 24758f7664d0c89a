//! Making a certificate.
