; The memory of the arrays and lists that kernels make, under the names by which Numba asks for it.
; It is linked into each kernel, which then needs only the C library. A block never leaves its
; thread while the kernel runs, so counts need not be atomic.

; references, the function that drops one, the destructor of a list's items, data, size in bytes
%Block = type { i64, ptr, ptr, ptr, i64 }

declare ptr @malloc(i64)
declare ptr @realloc(ptr, i64)
declare void @free(ptr)

define ptr @NRT_MemInfo_new_varsize_dtor(i64 %size, ptr %destructor) noinline {
  %block = call ptr @malloc(i64 40)
  %not_empty = or i64 %size, 1
  %data = call ptr @malloc(i64 %not_empty)
  %no_block = icmp eq ptr %block, null
  %no_data = icmp eq ptr %data, null
  %failed = or i1 %no_block, %no_data
  br i1 %failed, label %fail, label %fill
fail:
  call void @free(ptr %block)
  call void @free(ptr %data)
  ret ptr null
fill:
  %a = insertvalue %Block { i64 1, ptr @drop, ptr null, ptr null, i64 0 }, ptr %destructor, 2
  %b = insertvalue %Block %a, ptr %data, 3
  %c = insertvalue %Block %b, i64 %size, 4
  store %Block %c, ptr %block
  ret ptr %block
}

define ptr @NRT_MemInfo_alloc_aligned(i64 %size, i32 %alignment) {
  %block = call ptr @NRT_MemInfo_new_varsize_dtor(i64 %size, ptr null)
  ret ptr %block
}

define ptr @NRT_MemInfo_alloc(i64 %size) {
  %block = call ptr @NRT_MemInfo_new_varsize_dtor(i64 %size, ptr null)
  ret ptr %block
}

define ptr @NRT_MemInfo_data_fast(ptr %block) {
  %field = getelementptr %Block, ptr %block, i32 0, i32 3
  %data = load ptr, ptr %field
  ret ptr %data
}

define ptr @NRT_MemInfo_varsize_realloc(ptr %block, i64 %size) {
  %field = getelementptr %Block, ptr %block, i32 0, i32 3
  %old = load ptr, ptr %field
  %new = call ptr @realloc(ptr %old, i64 %size)
  store ptr %new, ptr %field
  ret ptr %new
}

define ptr @NRT_MemInfo_varsize_alloc(ptr %block, i64 %size) {
  %field = getelementptr %Block, ptr %block, i32 0, i32 3
  %new = call ptr @malloc(i64 %size)
  store ptr %new, ptr %field
  ret ptr %new
}

define void @NRT_MemInfo_varsize_free(ptr %block, ptr %old) {
  call void @free(ptr %old)
  ret void
}

; The arrays that come from Python have no block.
define void @NRT_incref(ptr %block) {
  %none = icmp eq ptr %block, null
  br i1 %none, label %done, label %count
count:
  %before = load i64, ptr %block
  %after = add i64 %before, 1
  store i64 %after, ptr %block
  br label %done
done:
  ret void
}

define void @NRT_decref(ptr %block) {
  %none = icmp eq ptr %block, null
  br i1 %none, label %done, label %count
count:
  call void @drop(ptr %block)
  br label %done
done:
  ret void
}

define void @drop(ptr %block) noinline {
  %before = load i64, ptr %block
  %after = sub i64 %before, 1
  store i64 %after, ptr %block
  %last = icmp eq i64 %after, 0
  br i1 %last, label %unused, label %done
unused:
  %whole = load %Block, ptr %block
  %destructor = extractvalue %Block %whole, 2
  %data = extractvalue %Block %whole, 3
  %plain = icmp eq ptr %destructor, null
  br i1 %plain, label %release, label %destroy
destroy:
  call void %destructor(ptr %data)
  br label %release
release:
  call void @free(ptr %data)
  call void @free(ptr %block)
  br label %done
done:
  ret void
}
