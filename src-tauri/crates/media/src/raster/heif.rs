//! HEIC and AVIF through the system's libheif, which is loaded when it is first needed. Postil carries
//! no decoder of its own, because libheif is under the LGPL and HEVC under patents.

use super::{Access, Level, MAX_PAGES, MAX_WHOLE_PIXELS, Raster, Rows};
use crate::{
    Area, Picture, Size,
    boxes::{boxes, find},
    colour::{Alpha, Colour, Inks},
    guard::{cut_short, damaged},
    original::{self, Original, big_endian},
};
use libloading::Library;
use postil_model::{Failure, Result, failure, phrase};
use std::{
    collections::HashSet,
    ffi::{CStr, c_char, c_int, c_void},
    path::{Path, PathBuf},
    ptr,
    sync::{Arc, LazyLock},
};

const LIBRARY_NAMES: [&str; 5] =
    ["libheif.so.1", "heif.dll", "libheif.dll", "libheif.1.dylib", "/opt/homebrew/lib/libheif.1.dylib"];
const UNSUPPORTED_FEATURE: c_int = 4;
const PLUGIN_NOT_LOADED: c_int = 11;
const COLOUR_SPACE_RGB: c_int = 1;
const CHROMA_RGBA: c_int = 11;
const CHANNEL_INTERLEAVED: c_int = 10;

static LIBRARY: LazyLock<Option<Library>> = LazyLock::new(|| {
    // SAFETY: libheif's initialisers only register its own decoders.
    LIBRARY_NAMES.iter().find_map(|name| unsafe { Library::new(*name) }.ok())
});

type Pointer = *mut c_void;

/// `struct heif_error`.
#[repr(C)]
struct Outcome {
    code: c_int,
    subcode: c_int,
    message: *const c_char,
}

fn no_decoder() -> Failure {
    failure!(
        Unsupported,
        "heif.noDecoder",
        "It is a HEIC or AVIF picture, and this computer has no decoder for it. Install libheif with its \
         decoders, or convert a copy to TIFF or JPEG."
    )
}

impl Outcome {
    fn checked(self) -> Result<()> {
        match self.code {
            0 => Ok(()),
            UNSUPPORTED_FEATURE | PLUGIN_NOT_LOADED => Err(no_decoder()),
            // SAFETY: libheif promises a message with every error.
            _ => Err(damaged(unsafe { CStr::from_ptr(self.message) }.to_string_lossy())),
        }
    }
}

/// Calls a function of libheif by its name, with the types of its declaration in `heif.h`.
macro_rules! call {
    ($name:literal($($argument:expr => $type:ty),*) -> $answer:ty) => {{
        let library = LIBRARY.as_ref().ok_or_else(no_decoder)?;
        // SAFETY: the types are those of libheif's stable interface, and every pointer is a live `Owned`
        // or a buffer of the length that is passed with it.
        unsafe {
            let function = library.get::<unsafe extern "C" fn($($type),*) -> $answer>($name);
            function.map_err(|_| no_decoder())?($($argument),*)
        }
    }};
}

/// One of libheif's objects, with the function that frees it.
struct Owned(Pointer, &'static str);

impl Drop for Owned {
    fn drop(&mut self) {
        let Some(library) = LIBRARY.as_ref().filter(|_| !self.0.is_null()) else { return };
        // SAFETY: each of these functions takes only the object, which is not used again.
        unsafe { library.get::<unsafe extern "C" fn(Pointer)>(self.1).iter().for_each(|free| free(self.0)) }
    }
}

/// The context reads from the bytes, so it is dropped first.
struct Container {
    context: Owned,
    bytes: Arc<Vec<u8>>,
}

impl Container {
    fn open(path: &Path) -> Result<Self> {
        let bytes = original::whole(path)?;
        let context = Owned(call!("heif_context_alloc"() -> Pointer), "heif_context_free");
        call!("heif_context_read_from_memory_without_copy"(
            context.0 => Pointer, bytes.as_ptr() => *const u8, bytes.len() => usize, ptr::null_mut() => Pointer
        ) -> Outcome)
        .checked()?;
        Ok(Self { context, bytes })
    }

    fn picture_ids(&self) -> Result<Vec<u32>> {
        let count = call!("heif_context_get_number_of_top_level_images"(self.context.0 => Pointer) -> c_int);
        let mut ids = vec![0_u32; (count.max(0) as usize).min(MAX_PAGES)];
        call!("heif_context_get_list_of_top_level_image_IDs"(
            self.context.0 => Pointer, ids.as_mut_ptr() => *mut u32, ids.len() as c_int => c_int
        ) -> c_int);
        let mut primary = 0;
        call!("heif_context_get_primary_image_ID"(self.context.0 => Pointer, &raw mut primary => *mut u32) -> Outcome).checked()?;
        let parts = parts_of_other_pictures(&self.bytes).unwrap_or_default();
        ids.retain(|id| *id == primary || !parts.contains(id));
        Ok(ids)
    }

    fn handle(&self, id: u32) -> Result<Owned> {
        let mut handle = Owned(ptr::null_mut(), "heif_image_handle_release");
        call!("heif_context_get_image_handle"(
            self.context.0 => Pointer, id => u32, &raw mut handle.0 => *mut Pointer
        ) -> Outcome)
        .checked()
        .map(|()| handle)
    }
}

/// The tiles of a grid. Not every writer marks them as hidden, and libheif then lists them as pictures.
fn parts_of_other_pictures(file: &[u8]) -> Option<HashSet<u32>> {
    let references = find(find(file, "meta")?.get(4..)?, "iref")?;
    let width = if *references.first()? == 0 { 2 } else { 4 };
    let lists = boxes(references.get(4..)?, "dimg").filter_map(|reference| reference.get(width + 2..));
    Some(lists.flat_map(|ids| ids.chunks_exact(width)).map(|id| big_endian(id) as u32).collect())
}

struct Page {
    path: PathBuf,
    id: u32,
    /// Upright: libheif turns and crops as the file asks.
    size: Size,
}

pub fn recognises(start: &[u8]) -> bool {
    let brands: [&[u8]; 7] = [b"heic", b"heix", b"heim", b"heis", b"mif1", b"avif", b"avis"];
    start.get(4..8) == Some(b"ftyp") && start.get(8..12).is_some_and(|brand| brands.contains(&brand))
}

pub fn open(path: &Path) -> Result<Vec<Box<dyn Raster>>> {
    let original = Original::open(path)?;
    if original.boxes().any(|(name, start, length)| name == *b"mdat" && start + length > original.length) {
        return Err(cut_short());
    }
    let container = Container::open(path)?;
    let page = |id: u32| {
        let handle = container.handle(id)?;
        let width = call!("heif_image_handle_get_width"(handle.0 => Pointer) -> c_int);
        let height = call!("heif_image_handle_get_height"(handle.0 => Pointer) -> c_int);
        let size = super::check_size((width.max(0) as u64, height.max(0) as u64), MAX_WHOLE_PIXELS)?;
        Ok(Box::new(Page { path: path.to_owned(), id, size }) as Box<dyn Raster>)
    };
    let pages: Vec<_> = container.picture_ids()?.into_iter().map(page).collect::<Result<_>>()?;
    if pages.is_empty() {
        Err(damaged(phrase!("tiff.holdsNoPicture", "it holds no picture")))
    } else {
        Ok(pages)
    }
}

fn profile_of(handle: &Owned) -> Result<Vec<u8>> {
    let mut profile =
        vec![0_u8; call!("heif_image_handle_get_raw_color_profile_size"(handle.0 => Pointer) -> usize)];
    if !profile.is_empty() {
        call!("heif_image_handle_get_raw_color_profile"(handle.0 => Pointer, profile.as_mut_ptr() => *mut u8) -> Outcome)
            .checked()?;
    }
    Ok(profile)
}

impl Page {
    fn decode(&self) -> Result<Picture> {
        let container = Container::open(&self.path)?;
        let handle = container.handle(self.id)?;
        let mut image = Owned(ptr::null_mut(), "heif_image_release");
        call!("heif_decode_image"(
            handle.0 => Pointer, &raw mut image.0 => *mut Pointer, COLOUR_SPACE_RGB => c_int,
            CHROMA_RGBA => c_int, ptr::null_mut() => Pointer
        ) -> Outcome)
        .checked()?;
        let width = call!("heif_image_get_width"(image.0 => Pointer, CHANNEL_INTERLEAVED => c_int) -> c_int);
        let height =
            call!("heif_image_get_height"(image.0 => Pointer, CHANNEL_INTERLEAVED => c_int) -> c_int);
        let mut stride: c_int = 0;
        let plane = call!("heif_image_get_plane_readonly"(
            image.0 => Pointer, CHANNEL_INTERLEAVED => c_int, &raw mut stride => *mut c_int
        ) -> *const u8);
        if plane.is_null() || width < 1 || height < 1 || stride / 4 < width {
            return Err(damaged(phrase!("guard.dataCannotDecoded", "its data cannot be decoded")));
        }
        let mut samples = Vec::with_capacity(width as usize * height as usize * 4);
        for row in 0..height as usize {
            // SAFETY: the plane has `height` rows, `stride` apart, of four bytes a pixel.
            samples.extend(unsafe {
                std::slice::from_raw_parts(plane.add(row * stride as usize), width as usize * 4)
            });
        }
        let colour = Colour::new(Inks::Rgb, 4, Alpha::Straight, Some(&profile_of(&handle)?));
        colour.picture((width as u32, height as u32), samples).resized(self.size)
    }
}

impl Raster for Page {
    fn size(&self) -> Size {
        self.size
    }

    fn access(&self) -> Access {
        Access::FromStart
    }

    fn rows(&self, _level: Level, area: Area) -> Result<Rows<'_>> {
        let whole = self.decode()?;
        Ok(super::in_slabs(area, move |slab| Ok(whole.crop(slab))))
    }
}
