declare module "fs-native-extensions" {
  /** Takes an exclusive lock on the file, or on a range of its bytes, until `fd` is closed. */
  export function tryLock(fd: number, offset?: number, length?: number): boolean;
}
