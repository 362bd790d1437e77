mod kernels;
#[cfg(target_arch = "x86_64")]
mod ranks;
mod searches;
mod support;
