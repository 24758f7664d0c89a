//! Making a certificate. [`crate::certificate`] defines its formulas, and CaDiCaL refutes them.

mod outcome;

#[cfg(feature = "cadical")]
mod folder;
#[cfg(all(test, feature = "cadical"))]
mod forgeries;
#[cfg(feature = "cadical")]
mod halves;
#[cfg(feature = "cadical")]
mod lower_bound;
#[cfg(feature = "cadical")]
mod proof;
#[cfg(feature = "cadical")]
mod refuter;
#[cfg(feature = "cadical")]
mod upper_bound;

use std::path::Path;

pub use outcome::{Certification, CertifyError};

use super::options::Options;
use super::space::Space;
use crate::Function;

/// Writes into `folder` a proof that `space` is right, for [`certificate::check`]. `space` must
/// have been found for `function`, with the same [`Options::within`].
///
/// The limits in `options` count from this call. At a limit, and for a space that is not settled,
/// the half that can be finished is kept and the result names the other. The folder appears whole
/// or not at all, and replaces only an empty one or another certificate.
///
/// ```
/// # #[cfg(feature = "cadical")] {
/// use simcirc::analysis::{self, Options};
/// use simcirc::{Limits, certificate, formats};
///
/// let f = formats::parse_expression("q & (p ^ r)")?.function;
/// let (folder, options) = (tempfile::tempdir()?, Options::new());
/// let space = analysis::periods(&f, &options);
/// assert_eq!(analysis::certify(&f, &space, &folder, &options)?.missing, None);
/// assert_eq!(certificate::check(&f, &folder, &Limits::default())?.basis, space.proven);
/// # }
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// [`certificate::check`]: crate::certificate::check
#[cfg_attr(not(feature = "cadical"), expect(unused_variables))]
pub fn certify(
    function: &Function,
    space: &Space,
    folder: impl AsRef<Path>,
    options: &Options,
) -> Result<Certification, CertifyError> {
    #[cfg(feature = "cadical")]
    return halves::certify(function, space, folder.as_ref(), options);
    #[cfg(not(feature = "cadical"))]
    Err(CertifyError::NoCadical)
}

/// Gives at once the error that [`certify`] would give for this build or this `folder`, so that no
/// long solve is in vain. It creates the folders above `folder`.
#[cfg_attr(not(feature = "cadical"), expect(unused_variables))]
pub fn prepare_to_certify(folder: impl AsRef<Path>) -> Result<(), CertifyError> {
    #[cfg(feature = "cadical")]
    return folder::Draft::begin(folder.as_ref()).map(drop);
    #[cfg(not(feature = "cadical"))]
    Err(CertifyError::NoCadical)
}
