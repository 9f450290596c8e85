package io.nameplate.nodesets;

/** An information model, which is one OPC UA namespace. */
public enum Model {
  DI("http://opcfoundation.org/UA/DI/"),
  FDI5("http://fdi-cooperation.com/OPCUA/FDI5/"),
  FDI7("http://fdi-cooperation.com/OPCUA/FDI7/"),
  NAMEPLATE("urn:nameplate:types");

  private final String uri;

  Model(String uri) {
    this.uri = uri;
  }

  public String uri() {
    return uri;
  }

  public ModelId id(int id) {
    return new ModelId(this, id);
  }
}
