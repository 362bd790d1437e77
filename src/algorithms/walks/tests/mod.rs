mod kernels;
mod searches;
mod support;
