//! The calculi and abstract machines that come with skel.
