//! A result on its way out of a function, in two registers.

use std::marker::PhantomData;
use std::mem::MaybeUninit;

type Words = [MaybeUninit<u64>; 2];

/// A value as two words. Rust returns most enums through memory, however small they are, and a
/// processor stalls when it reads them back in other pieces than it wrote. A value that does not
/// fit is boxed, and one that is never unpacked is leaked.
#[must_use]
pub struct Packed<T>(MaybeUninit<u64>, MaybeUninit<u64>, PhantomData<T>);

impl<T> Packed<T> {
    const FITS: bool = size_of::<T>() <= size_of::<Words>();

    #[inline(always)]
    pub fn new(value: T) -> Self {
        let mut words: Words = [MaybeUninit::uninit(); 2];
        // SAFETY: what is written fits, and a `MaybeUninit` keeps any bytes, pointers included.
        unsafe {
            if Self::FITS {
                words.as_mut_ptr().cast::<T>().write_unaligned(value);
            } else {
                words.as_mut_ptr().cast::<Box<T>>().write_unaligned(Box::new(value));
            }
        }
        Packed(words[0], words[1], PhantomData)
    }

    #[inline(always)]
    pub fn unpack(self) -> T {
        let words: Words = [self.0, self.1];
        // SAFETY: these are the bytes that `new` wrote, and `self` is given up, so they are read once.
        unsafe {
            if Self::FITS {
                words.as_ptr().cast::<T>().read_unaligned()
            } else {
                *words.as_ptr().cast::<Box<T>>().read_unaligned()
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use std::rc::Rc;

    use super::Packed;

    #[test]
    fn a_value_of_any_size_comes_back_once() {
        let counted = Rc::new(7);
        assert_eq!(Packed::new(Some((true, counted.clone()))).unpack(), Some((true, 7.into())));
        let large = [(); 5].map(|()| counted.clone());
        assert_eq!(Packed::new(large).unpack().map(|one| *one), [7; 5]);
        assert_eq!((Packed::new(u128::MAX).unpack(), Packed::new(()).unpack()), (u128::MAX, ()));
        assert_eq!(Rc::strong_count(&counted), 1);
    }
}
