//! The machines that extend `cek`, and the theorems between them.
